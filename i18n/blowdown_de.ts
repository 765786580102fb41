<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="de">
  <context>
    <name>Blowdown</name>
    <message>
      <source>(empty)</source>
      <translation>(leer)</translation>
    </message>
    <message>
      <source>(no owner)</source>
      <translation>(ohne Eigentümer)</translation>
    </message>
    <message>
      <source>(no value)</source>
      <translation>(kein Wert)</translation>
    </message>
    <message>
      <source>(other)</source>
      <translation>(Sonstige)</translation>
    </message>
    <message>
      <source>0 for none</source>
      <translation>0 für keinen</translation>
    </message>
    <message>
      <source>1 colour picture was left out: {names}</source>
      <translation>1 Farbbild wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 file cannot be read as an upright grid with coordinates, and was left out: {names}</source>
      <translation>1 Datei lässt sich nicht als ungedrehtes Raster mit Koordinaten lesen und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 file has a document type (DTD), which no harvester writes, and was left out: {names}</source>
      <translation>1 Datei hat einen Dokumenttyp (DTD), den kein Harvester schreibt, und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 file is cut short or damaged. Its whole stems before that place count, and the rest is missing. Copy it again: {names}</source>
      <translation>1 Datei ist unvollständig oder beschädigt. Ihre vollständigen Stämme vor dieser Stelle zählen, der Rest fehlt. Kopieren Sie sie noch einmal: {names}</translation>
    </message>
    <message>
      <source>1 file is no .hpr file of StanForD 2010, and was left out: {names}</source>
      <translation>1 Datei ist keine .hpr-Datei nach StanForD 2010 und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 file lacks the machine's or the stems' keys. Its stems are also told apart by their time, or else their position or volume: {names}</source>
      <translation>In 1 Datei fehlen die Schlüssel der Maschine oder der Stämme. Ihre Stämme werden auch nach der Zeit unterschieden, sonst nach Position oder Volumen: {names}</translation>
    </message>
    <message>
      <source>1 file or folder cannot be opened, and was left out: {names}</source>
      <translation>1 Datei oder Ordner lässt sich nicht öffnen und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 group is spelt in several ways, which were counted as one: {names}</source>
      <translation>1 Gruppe hat mehrere Schreibweisen, die als eine gezählt wurden: {names}</translation>
    </message>
    <message>
      <source>1 load has no likely date. It counts, and the chart shows it last. Its row is: {names}</source>
      <translation>1 Fuhre hat kein glaubhaftes Datum. Sie zählt, und das Diagramm zeigt sie zuletzt. Ihre Zeile ist: {names}</translation>
    </message>
    <message>
      <source>1 load has no volume, so too little counts as hauled. Its row is: {names}</source>
      <translation>1 Fuhre hat keine Menge, daher gilt zu wenig als abgefahren. Ihre Zeile ist: {names}</translation>
    </message>
    <message>
      <source>1 load is negative, and was taken off its lot as a correction. Its row is: {names}</source>
      <translation>1 Fuhre ist negativ und wurde als Korrektur von ihrem Los abgezogen. Ihre Zeile ist: {names}</translation>
    </message>
    <message>
      <source>1 load is several times as large as the others. Check its decimal mark. Its row is: {names}</source>
      <translation>1 Fuhre ist ein Mehrfaches der anderen. Prüfen Sie ihr Komma. Ihre Zeile ist: {names}</translation>
    </message>
    <message>
      <source>1 load repeats the number and the volume of an earlier one, and counts once. Its row is: {names}</source>
      <translation>1 Fuhre wiederholt Nummer und Menge einer früheren und zählt einmal. Ihre Zeile ist: {names}</translation>
    </message>
    <message>
      <source>1 load with a volume of {volume} is left out, since it names no lot and lies within 30 m of no blowdown. Its row is: {names}</source>
      <translation>1 Fuhre mit der Menge {volume} fehlt, da sie kein Los nennt und kein Windwurf im Umkreis von 30 m liegt. Ihre Zeile ist: {names}</translation>
    </message>
    <message>
      <source>1 load with a volume of {volume} is left out, since no polygon has its lot, {lots}. Its row is: {names}</source>
      <translation>1 Fuhre mit der Menge {volume} fehlt, da kein Polygon ihr Los {lots} hat. Ihre Zeile ist: {names}</translation>
    </message>
    <message>
      <source>1 load's number stands with different volumes, and each of them counts. Check its rows: {names}</source>
      <translation>1 Lieferscheinnummer steht mit verschiedenen Mengen da, und jede davon zählt. Prüfen Sie ihre Zeilen: {names}</translation>
    </message>
    <message>
      <source>1 lot has a hauled volume of 0, and counts as not finished: {names}</source>
      <translation>1 Los hat eine Abfuhrmenge von 0 und gilt als nicht abgeschlossen: {names}</translation>
    </message>
    <message>
      <source>1 lot is finished but has no loads, so its timber is neither hauled nor lying: {names}</source>
      <translation>1 Los ist fertig, hat aber keine Fuhren. Sein Holz gilt weder als abgefahren noch als liegend: {names}</translation>
    </message>
    <message>
      <source>1 lot seems to have its whole receipt written on each of its polygons, so it counts several times and every figure is too high. Leave it on one polygon of the lot: {names}</source>
      <translation>Bei 1 Los scheint die ganze Abfuhrmenge an jedem seiner Polygone zu stehen. Sie zählt daher mehrfach, und alle Werte sind zu hoch. Lassen Sie sie nur an einem Polygon des Loses stehen: {names}</translation>
    </message>
    <message>
      <source>1 more plot should bring the total to ±{goal}%.</source>
      <translation>1 weitere Probefläche sollte die Gesamtmenge auf ±{goal} % bringen.</translation>
    </message>
    <message>
      <source>1 owner has several addresses, but gets one statement. If these are different people, tell them apart in the owners' field: {names}</source>
      <translation>1 Eigentümer hat mehrere Anschriften, erhält aber einen Nachweis. Sind es verschiedene Personen, unterscheiden Sie sie im Feld der Eigentümer: {names}</translation>
    </message>
    <message>
      <source>1 parcel has several owners whose shares are not given, so they get equal ones: {names}</source>
      <translation>1 Grundstück hat mehrere Eigentümer ohne angegebene Anteile, daher erhalten sie gleiche: {names}</translation>
    </message>
    <message>
      <source>1 parcel lacks its owner's name. That timber counts as “(no owner)”: {names}</source>
      <translation>Bei 1 Grundstück fehlt der Name des Eigentümers. Dieses Holz zählt als „(ohne Eigentümer)“: {names}</translation>
    </message>
    <message>
      <source>1 parcel overlaps another under a blowdown, and that ground counts for the other: {names}</source>
      <translation>1 Grundstück überlappt unter einem Windwurf ein anderes, und diese Fläche zählt für das andere: {names}</translation>
    </message>
    <message>
      <source>1 plot had an invalid outline and was repaired: {names}</source>
      <translation>1 Probefläche hatte einen ungültigen Umriss und wurde repariert: {names}</translation>
    </message>
    <message>
      <source>1 plot has a code for “not measured” as its volume ({codes}) and was left out: {names}</source>
      <translation>1 Probefläche hat als Volumen einen Code für „nicht gemessen“ ({codes}) und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 plot has a negative volume, a code for none, and was left out: {names}</source>
      <translation>1 Probefläche hat einen negativen Vorrat, einen Code für „fehlt“, und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 plot has a volume far from what its height suggests, and was kept: {names}</source>
      <translation>1 Probefläche hat einen ganz anderen Vorrat, als ihre Höhe erwarten lässt, und wurde beibehalten: {names}</translation>
    </message>
    <message>
      <source>1 plot has no position or no area and was left out: {names}</source>
      <translation>1 Probefläche hat keine Lage oder keine Fläche und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 plot has no region and was left out: {names}</source>
      <translation>1 Probefläche hat keine Region und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 plot has no trees in the list, and counts as not visited. If it is bare, give it a row with the diameter 0: {names}</source>
      <translation>1 Probefläche hat keine Bäume in der Liste und gilt als nicht aufgenommen. Ist sie baumlos, geben Sie ihr eine Zeile mit dem Durchmesser 0: {names}</translation>
    </message>
    <message>
      <source>1 plot has no trees in the list, and so a volume of 0: {names}</source>
      <translation>1 Probefläche hat keine Bäume in der Liste und daher den Vorrat 0: {names}</translation>
    </message>
    <message>
      <source>1 plot has no volume and was left out: {names}</source>
      <translation>1 Probefläche hat keinen Vorrat und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 plot has raster data on less than half its area and was left out: {names}</source>
      <translation>1 Probefläche hat auf weniger als der Hälfte ihrer Fläche Rasterdaten und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 plot has trees that were not measured, and so no volume: {names}</source>
      <translation>1 Probefläche hat Bäume, die nicht gemessen wurden, und daher keinen Vorrat: {names}</translation>
    </message>
    <message>
      <source>1 plot is made up of other plots and was left out: {names}</source>
      <translation>1 Probefläche setzt sich aus anderen zusammen und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 plot is only partly covered by raster data: {names}</source>
      <translation>1 Probefläche ist nur teilweise von Rasterdaten abgedeckt: {names}</translation>
    </message>
    <message>
      <source>1 plot or stand has no likely year, and was taken to be from {year}: {names}</source>
      <translation>1 Probefläche oder Bestand hat kein plausibles Jahr und gilt als von {year}: {names}</translation>
    </message>
    <message>
      <source>1 point cloud has no ground points (class 2), and was left out. Ask for a classified one: {names}</source>
      <translation>1 Punktwolke hat keine Bodenpunkte (Klasse 2) und wurde ausgelassen. Fragen Sie nach einer klassifizierten: {names}</translation>
    </message>
    <message>
      <source>1 point cloud has too few points for such small cells, so its heights are too low and have gaps. Choose cells of {size} m: {names}</source>
      <translation>1 Punktwolke hat zu wenige Punkte für so kleine Zellen, daher sind ihre Höhen zu niedrig und lückig. Wählen Sie Zellen von {size} m: {names}</translation>
    </message>
    <message>
      <source>1 point cloud holds heights above the ground already, which were taken as they are: {names}</source>
      <translation>1 Punktwolke enthält schon Höhen über dem Boden, die unverändert übernommen wurden: {names}</translation>
    </message>
    <message>
      <source>1 point cloud is damaged or cut short, and was left out: {names}</source>
      <translation>1 Punktwolke ist beschädigt oder unvollständig und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 polygon ({area} ha) has raster data on less than half its area and is missing from the totals: {names}</source>
      <translation>1 Polygon ({area} ha) hat auf weniger als der Hälfte seiner Fläche Rasterdaten und fehlt in den Summen: {names}</translation>
    </message>
    <message>
      <source>1 polygon had an invalid outline and was repaired: {names}</source>
      <translation>1 Polygon hatte einen ungültigen Umriss und wurde repariert: {names}</translation>
    </message>
    <message>
      <source>1 polygon has no damage share, and counts as wholly fallen: {names}</source>
      <translation>1 Polygon hat keinen Schadanteil und gilt als ganz geworfen: {names}</translation>
    </message>
    <message>
      <source>1 polygon has no geometry or no area and got no estimate: {names}</source>
      <translation>1 Polygon hat keine Geometrie oder keine Fläche und bekam keine Schätzung: {names}</translation>
    </message>
    <message>
      <source>1 polygon has no trees on the raster; check whether 0 means no data: {names}</source>
      <translation>1 Polygon hat auf dem Raster keine Bäume; prüfen Sie, ob 0 für „keine Daten“ steht: {names}</translation>
    </message>
    <message>
      <source>1 polygon is only partly covered by raster data: {names}</source>
      <translation>1 Polygon ist nur teilweise von Rasterdaten abgedeckt: {names}</translation>
    </message>
    <message>
      <source>1 polygon is over twice as tall as any plot; check the raster there: {names}</source>
      <translation>1 Polygon ist mehr als doppelt so hoch wie jede Probefläche; prüfen Sie dort das Raster: {names}</translation>
    </message>
    <message>
      <source>1 polygon overlaps another; the totals count that ground once: {names}</source>
      <translation>1 Polygon überlappt ein anderes; die Summen zählen diese Fläche einmal: {names}</translation>
    </message>
    <message>
      <source>1 receipt is far from its prediction, and moves every figure. Check that its lot is finished, its unit, and the harvest factor: {names}</source>
      <translation>1 Abfuhrmenge liegt weit von ihrer Vorhersage und verschiebt alle Zahlen. Prüfen Sie, ob das Los abgeschlossen ist, die Einheit und den Erntefaktor: {names}</translation>
    </message>
    <message>
      <source>1 receipt was not used, since its damage is given as 0: {names}</source>
      <translation>1 Abfuhrmenge wurde nicht verwendet, da ihr Schaden mit 0 angegeben ist: {names}</translation>
    </message>
    <message>
      <source>1 receipt was not used, since some of its polygons have no estimate: {names}</source>
      <translation>1 Abfuhrmenge wurde nicht verwendet, da einige ihrer Polygone keine Schätzung haben: {names}</translation>
    </message>
    <message>
      <source>1 region has only one plot; check its spelling: {names}</source>
      <translation>1 Region hat nur eine Probefläche; prüfen Sie ihre Schreibweise: {names}</translation>
    </message>
    <message>
      <source>1 species has no price, so the value leaves it out: {names}</source>
      <translation>1 Baumart hat keinen Preis und fehlt daher im Wert: {names}</translation>
    </message>
    <message>
      <source>1 species is not known, and got {equation}: {names}</source>
      <translation>1 Baumart ist unbekannt und erhielt {equation}: {names}</translation>
    </message>
    <message>
      <source>1 species is on only one plot, so there may be far more of it than shown: {names}</source>
      <translation>1 Baumart kommt nur auf einer Probefläche vor; es kann weit mehr davon geben als angezeigt: {names}</translation>
    </message>
    <message>
      <source>1 stand has a volume that cannot fit its heights, as after a felling, and was left out: {names}</source>
      <translation>1 Bestand hat einen Vorrat, der nicht zu seinen Höhen passen kann, wie nach einer Nutzung, und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 stand has no area and was left out: {names}</source>
      <translation>1 Bestand hat keine Fläche und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 stand has no region and was left out: {names}</source>
      <translation>1 Bestand hat keine Region und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 stand has no volume and was left out: {names}</source>
      <translation>1 Bestand hat keinen Vorrat und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 stand has raster data on less than half its area and was left out: {names}</source>
      <translation>1 Bestand hat auf weniger als der Hälfte seiner Fläche Rasterdaten und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 stand has the outline of an earlier one and was left out: {names}</source>
      <translation>1 Bestand hat den Umriss eines früheren und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 started lot has yielded more than its upper bound already. Check its loads, or mark it as finished: {names}</source>
      <translation>1 begonnenes Los hat schon mehr als seine Obergrenze ergeben. Prüfen Sie seine Fuhren, oder markieren Sie es als fertig: {names}</translation>
    </message>
    <message>
      <source>1 stem has logs without a usable volume under bark. Its volume is too low or empty: {names}</source>
      <translation>1 Stamm hat Abschnitte ohne brauchbares Volumen ohne Rinde. Sein Volumen ist zu niedrig oder leer: {names}</translation>
    </message>
    <message>
      <source>1 stem has no date: {names}</source>
      <translation>1 Stamm hat kein Datum: {names}</translation>
    </message>
    <message>
      <source>1 stem has no usable position, so its row has no point: {names}</source>
      <translation>1 Stamm hat keine brauchbare Position, daher hat seine Zeile keinen Punkt: {names}</translation>
    </message>
    <message>
      <source>1 stem has the keys of another that was cut at another time or place. Both count: {names}</source>
      <translation>1 Stamm hat die Schlüssel eines anderen, der zu anderer Zeit oder an anderem Ort geerntet wurde. Beide zählen: {names}</translation>
    </message>
    <message>
      <source>1 stem is recorded with different volumes. The latest record with a volume counts: {names}</source>
      <translation>1 Stamm ist mit verschiedenen Volumen erfasst. Es zählt der jüngste Eintrag mit einem Volumen: {names}</translation>
    </message>
    <message>
      <source>1 stem was felled but not cut into logs, so its volume is 0: {names}</source>
      <translation>1 Stamm wurde gefällt, aber nicht aufgearbeitet, daher ist sein Volumen 0: {names}</translation>
    </message>
    <message>
      <source>1 tile names no CRS, and was taken to have that of the others: {names}</source>
      <translation>1 Kachel nennt kein KBS und erhielt das der anderen: {names}</translation>
    </message>
    <message>
      <source>1 tree has an unlikely diameter, height or volume. Check it; it was kept: {names}</source>
      <translation>1 Baum hat einen unwahrscheinlichen Durchmesser, eine solche Höhe oder ein solches Volumen. Prüfen Sie ihn; er wurde beibehalten: {names}</translation>
    </message>
    <message>
      <source>1 tree has no diameter and was left out: {names}</source>
      <translation>1 Baum hat keinen Durchmesser und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 tree has no weight, or is too thin for any circle, and was left out: {names}</source>
      <translation>1 Baum hat kein Gewicht oder ist für jeden Probekreis zu dünn und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 tree is taller than trees grow, or below breast height. Its height was not used: {names}</source>
      <translation>1 Baum ist höher, als Bäume werden, oder unter Brusthöhe. Seine Höhe wurde nicht verwendet: {names}</translation>
    </message>
    <message>
      <source>1 tree is thicker than trees grow and was left out: {names}</source>
      <translation>1 Baum ist dicker, als Bäume werden, und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>A PDF with a statement for each group, such as each owner</source>
      <translation>Ein PDF mit einem Schadensnachweis für jede Gruppe, etwa für jeden Eigentümer</translation>
    </message>
    <message>
      <source>A canopy height model from before the storm</source>
      <translation>Ein Kronenhöhenmodell (nDOM) aus der Zeit vor dem Sturm</translation>
    </message>
    <message>
      <source>A closer survey of the damage would narrow the interval most.</source>
      <translation>Eine genauere Schadensaufnahme würde das Intervall am meisten verengen.</translation>
    </message>
    <message>
      <source>A field of the blowdowns, such as the cause</source>
      <translation>Ein Feld der Windwürfe, etwa die Ursache</translation>
    </message>
    <message>
      <source>A field of weights</source>
      <translation>Feld mit Gewichten</translation>
    </message>
    <message>
      <source>A field of years or dates, for plots that are not all from one year</source>
      <translation>Ein Feld mit Jahren oder Datumsangaben, für Probeflächen aus verschiedenen Jahren</translation>
    </message>
    <message>
      <source>A filled-in tally sheet…</source>
      <translation>Ein ausgefülltes Aufnahmeblatt…</translation>
    </message>
    <message>
      <source>A folder of harvester files…</source>
      <translation>Ein Ordner mit Harvesterdateien…</translation>
    </message>
    <message>
      <source>A further {area} ha have no estimate and are not in the total.</source>
      <translation>Weitere {area} ha haben keine Schätzung und fehlen in der Gesamtmenge.</translation>
    </message>
    <message>
      <source>A grave warning concerns some polygons of this storm, and may bear on these figures. Ask the author before you use them.</source>
      <translation>Eine schwere Warnung betrifft einige Polygone dieses Sturms und kann sich auf diese Zahlen auswirken. Fragen Sie beim Verfasser nach, bevor Sie sie verwenden.</translation>
    </message>
    <message>
      <source>A level or probability must lie between 0 and 1, not at {value}.</source>
      <translation>Ein Niveau oder eine Wahrscheinlichkeit muss zwischen 0 und 1 liegen, nicht bei {value}.</translation>
    </message>
    <message>
      <source>A load book and a field of hauled volumes would count the same timber twice. Choose one of them.</source>
      <translation>Ein Fuhrenbuch und ein Feld mit Abfuhrmengen würden dasselbe Holz doppelt zählen. Wählen Sie eines davon.</translation>
    </message>
    <message>
      <source>A load book cannot be used with selected polygons only, since a lot's loads may come from others. Use the whole layer, with totals by a field.</source>
      <translation>Ein Fuhrenbuch geht nicht mit nur gewählten Polygonen, da die Fuhren eines Loses aus anderen stammen können. Nehmen Sie den ganzen Layer, mit Summen nach einem Feld.</translation>
    </message>
    <message>
      <source>A load without a lot belongs to the nearest blowdown within 30 m</source>
      <translation>Eine Fuhre ohne Los gehört zum nächsten Windwurf im Umkreis von 30 m</translation>
    </message>
    <message>
      <source>A loaded model has no raster yet. Give it one with “on”.</source>
      <translation>Ein geladenes Modell hat noch kein Raster. Geben Sie ihm eines mit „on“.</translation>
    </message>
    <message>
      <source>A management plan's volumes tend to be all too high or all too low. Plots and loads correct that; the map alone cannot.</source>
      <translation>Die Vorräte einer Forsteinrichtung sind oft alle zu hoch oder alle zu niedrig. Probeflächen und Fuhren korrigieren das; die Karte allein kann es nicht.</translation>
    </message>
    <message>
      <source>A mosaic is a virtual raster. Give its file the ending .vrt.</source>
      <translation>Ein Mosaik ist ein virtuelles Raster. Geben Sie seiner Datei die Endung .vrt.</translation>
    </message>
    <message>
      <source>A percent such as 40, a range such as 20-60, or a class</source>
      <translation>Ein Prozentwert wie 40, eine Spanne wie 20-60 oder eine Klasse</translation>
    </message>
    <message>
      <source>A plot that is not in the list</source>
      <translation>Eine Probefläche, die nicht in der Liste steht,</translation>
    </message>
    <message>
      <source>A polygon's name is that of its blowdown / that of its parcel.</source>
      <translation>Der Name eines Polygons ist der seines Windwurfs / der seines Grundstücks.</translation>
    </message>
    <message>
      <source>A portable model holds no plots.</source>
      <translation>Ein übertragbares Modell enthält keine Probeflächen.</translation>
    </message>
    <message>
      <source>A raster needs rows, columns and a cell size above zero.</source>
      <translation>Ein Raster braucht Zeilen, Spalten und eine Zellgröße über null.</translation>
    </message>
    <message>
      <source>A result is too long for its field.</source>
      <translation>Ein Ergebnis ist zu lang für sein Feld.</translation>
    </message>
    <message>
      <source>A row for each lorry, pile or stem. Each run reads it again.</source>
      <translation>Eine Zeile je Lkw, Polter oder Stamm. Jeder Lauf liest es neu.</translation>
    </message>
    <message>
      <source>A row has more cells than the header, perhaps from decimal commas: {row}. Save the table with semicolons between its cells.</source>
      <translation>Eine Zeile hat mehr Zellen als die Kopfzeile, vielleicht durch Dezimalkommas: {row}. Speichern Sie die Tabelle mit Semikolons zwischen den Zellen.</translation>
    </message>
    <message>
      <source>A saved model…</source>
      <translation>Gespeichertes Modell…</translation>
    </message>
    <message>
      <source>A shapefile would cut off the long texts in “{field}”. Choose a GeoPackage.</source>
      <translation>Ein Shapefile würde die langen Texte in „{field}“ abschneiden. Wählen Sie ein GeoPackage.</translation>
    </message>
    <message>
      <source>A sheet holds at most {count} rows.</source>
      <translation>Ein Tabellenblatt fasst höchstens {count} Zeilen.</translation>
    </message>
    <message>
      <source>A spreadsheet of loads…</source>
      <translation>Eine Tabelle mit Fuhren…</translation>
    </message>
    <message>
      <source>A spreadsheet of plots…</source>
      <translation>Tabelle der Probeflächen…</translation>
    </message>
    <message>
      <source>A stand map</source>
      <translation>Bestandeskarte</translation>
    </message>
    <message>
      <source>A stand map needs priors of its own, since it says next to nothing of small areas. Use the automatic priors.</source>
      <translation>Eine Bestandeskarte braucht eigene Priors, weil sie über kleine Flächen fast nichts aussagt. Verwenden Sie die automatischen.</translation>
    </message>
    <message>
      <source>A total for each value of this field, such as the owner or the district</source>
      <translation>Eine Summe für jeden Wert dieses Feldes, etwa Eigentümer oder Revier</translation>
    </message>
    <message>
      <source>A tree list…</source>
      <translation>Baumliste…</translation>
    </message>
    <message>
      <source>A workbook to print or fill in. Open it afterwards beside “Field plots”.</source>
      <translation>Eine Arbeitsmappe zum Drucken oder Ausfüllen. Öffnen Sie sie danach neben „Probeflächen“.</translation>
    </message>
    <message>
      <source>About 0.8 turns standing volume over bark into logs under bark</source>
      <translation>Etwa 0,8 macht aus Vorratsfestmetern mit Rinde Erntefestmeter ohne Rinde</translation>
    </message>
    <message>
      <source>Add a layer with the polygons of fallen forest to the project.</source>
      <translation>Laden Sie einen Layer mit den Polygonen der Windwürfe ins Projekt.</translation>
    </message>
    <message>
      <source>Add a raster of canopy heights from before the storm to the project.</source>
      <translation>Laden Sie ein Raster der Kronenhöhen vor dem Sturm ins Projekt.</translation>
    </message>
    <message>
      <source>Add the results as a new layer</source>
      <translation>Ergebnisse als neuen Layer hinzufügen</translation>
    </message>
    <message>
      <source>Add to the map</source>
      <translation>Zur Karte hinzufügen</translation>
    </message>
    <message>
      <source>Add your canopy heights, field plots and blowdowns to the project, or try the example.</source>
      <translation>Laden Sie Kronenhöhen, Probeflächen und Windwürfe ins Projekt, oder probieren Sie das Beispiel aus.</translation>
    </message>
    <message>
      <source>Add your logo and address outside the dashed frame, and edit the wording within it. Each change is kept for all later statements.</source>
      <translation>Setzen Sie Logo und Anschrift außerhalb des gestrichelten Rahmens, und ändern Sie den Wortlaut darin. Jede Änderung gilt für alle späteren Schadensnachweise.</translation>
    </message>
    <message>
      <source>Address</source>
      <translation>Anschrift</translation>
    </message>
    <message>
      <source>Adds the chance that a polygon's loss exceeds this volume, such as a lorry load</source>
      <translation>Ergänzt die Wahrscheinlichkeit, dass ein Polygon mehr als diese Menge enthält, etwa eine Lkw-Ladung</translation>
    </message>
    <message>
      <source>Alder</source>
      <translation>Erle</translation>
    </message>
    <message>
      <source>All are saved as {path}.</source>
      <translation>Alle sind als {path} gespeichert.</translation>
    </message>
    <message>
      <source>All files</source>
      <translation>Alle Dateien</translation>
    </message>
    <message>
      <source>All others</source>
      <translation>Alle übrigen</translation>
    </message>
    <message>
      <source>All plots ({count})</source>
      <translation>Alle Probeflächen ({count})</translation>
    </message>
    <message>
      <source>All plots are in the same fold. Choose a field with at least two values.</source>
      <translation>Alle Probeflächen gehören zur selben Teilmenge. Wählen Sie ein Feld mit mindestens zwei Werten.</translation>
    </message>
    <message>
      <source>All plots have the same canopy height. Check the raster and its band.</source>
      <translation>Alle Probeflächen haben dieselbe Kronenhöhe. Prüfen Sie das Raster und seinen Kanal.</translation>
    </message>
    <message>
      <source>All plots have the same volume. Check that the right field is chosen.</source>
      <translation>Alle Probeflächen haben denselben Vorrat. Prüfen Sie, ob das richtige Feld gewählt ist.</translation>
    </message>
    <message>
      <source>All plots' volumes may be off together, by up to {error}%.</source>
      <translation>Die Volumen aller Probeflächen können gemeinsam um bis zu {error} % abweichen.</translation>
    </message>
    <message>
      <source>All timber</source>
      <translation>Alles Holz</translation>
    </message>
    <message>
      <source>All volumes may be off together by a further {error}%.</source>
      <translation>Alle Vorräte können gemeinsam um weitere {error} % abweichen.</translation>
    </message>
    <message>
      <source>An unexpected error stopped the work. The log messages panel has the details.</source>
      <translation>Ein unerwarteter Fehler hat die Arbeit beendet. Einzelheiten stehen in den Protokollmeldungen.</translation>
    </message>
    <message>
      <source>Angle count</source>
      <translation>Winkelzählprobe</translation>
    </message>
    <message>
      <source>Angle count's factor (m²/ha)</source>
      <translation>Zählfaktor der Winkelzählprobe (m²/ha)</translation>
    </message>
    <message>
      <source>Apply and run again</source>
      <translation>Übernehmen und neu rechnen</translation>
    </message>
    <message>
      <source>Area</source>
      <translation>Fläche</translation>
    </message>
    <message>
      <source>Area (ha)</source>
      <translation>Fläche (ha)</translation>
    </message>
    <message>
      <source>Area without an estimate (ha)</source>
      <translation>Fläche ohne Schätzung (ha)</translation>
    </message>
    <message>
      <source>Ash</source>
      <translation>Esche</translation>
    </message>
    <message>
      <source>Ask for at least one draw, with a seed of at least 0.</source>
      <translation>Fordern Sie mindestens eine Ziehung an, mit einem Startwert ab 0.</translation>
    </message>
    <message>
      <source>Assumption</source>
      <translation>Annahme</translation>
    </message>
    <message>
      <source>Assumptions</source>
      <translation>Annahmen</translation>
    </message>
    <message>
      <source>At most {limit} plots can be planned at once, not {count}.</source>
      <translation>Auf einmal lassen sich höchstens {limit} Probeflächen planen, nicht {count}.</translation>
    </message>
    <message>
      <source>Author</source>
      <translation>Erstellt von</translation>
    </message>
    <message>
      <source>Automatic</source>
      <translation>Automatisch</translation>
    </message>
    <message>
      <source>Back</source>
      <translation>Zurück</translation>
    </message>
    <message>
      <source>Band of the canopy heights</source>
      <translation>Kanal der Kronenhöhen</translation>
    </message>
    <message>
      <source>Bark, tops and the rest</source>
      <translation>Rinde, Wipfel und Rest</translation>
    </message>
    <message>
      <source>Basal area (m²/ha)</source>
      <translation>Grundfläche (m²/ha)</translation>
    </message>
    <message>
      <source>Beech</source>
      <translation>Buche</translation>
    </message>
    <message>
      <source>Bias of the stand map (%)</source>
      <translation>Verzerrung der Bestandeskarte (%)</translation>
    </message>
    <message>
      <source>Birch</source>
      <translation>Birke</translation>
    </message>
    <message>
      <source>Black lines are the parcels' borders.</source>
      <translation>Schwarze Linien sind die Grenzen der Grundstücke.</translation>
    </message>
    <message>
      <source>Black pine</source>
      <translation>Schwarzkiefer</translation>
    </message>
    <message>
      <source>Block</source>
      <translation>Block</translation>
    </message>
    <message>
      <source>Block treats every polygon as if it were made of whole cells of a plot's size, which matters most for small ones.</source>
      <translation>Block behandelt jedes Polygon, als bestünde es aus ganzen Zellen in Probeflächengröße; das wirkt sich bei kleinen am stärksten aus.</translation>
    </message>
    <message>
      <source>Blowdown cannot write safely to its format, {format}. Save it as a GeoPackage.</source>
      <translation>In sein Format, {format}, kann Blowdown nicht sicher schreiben. Speichern Sie ihn als GeoPackage.</translation>
    </message>
    <message>
      <source>Blowdown models (*.json)</source>
      <translation>Blowdown-Modelle (*.json)</translation>
    </message>
    <message>
      <source>Blowdown needs Python packages that this QGIS lacks: {names}. Install {packages} with the OSGeo4W Setup on Windows, or with the package manager on Linux, and restart QGIS. The standalone QGIS installers include them.</source>
      <translation>Blowdown braucht Python-Pakete, die diesem QGIS fehlen: {names}. Installieren Sie {packages} unter Windows mit dem OSGeo4W-Setup oder unter Linux mit der Paketverwaltung, und starten Sie QGIS neu. Die eigenständigen QGIS-Installer enthalten sie.</translation>
    </message>
    <message>
      <source>Blowdown's guide</source>
      <translation>Anleitung zu Blowdown (englisch)</translation>
    </message>
    <message>
      <source>Blowdown's results</source>
      <translation>Ergebnisse von Blowdown</translation>
    </message>
    <message>
      <source>Blowdown: chance above the threshold</source>
      <translation>Blowdown: Wahrscheinlichkeit über der Schwelle</translation>
    </message>
    <message>
      <source>Blowdown: estimate the timber loss after a storm</source>
      <translation>Blowdown: das Schadholz nach einem Sturm schätzen</translation>
    </message>
    <message>
      <source>Blowdown: growing stock</source>
      <translation>Blowdown: Vorrat</translation>
    </message>
    <message>
      <source>Blowdown: hauled and still lying</source>
      <translation>Blowdown: abgefahren und noch liegend</translation>
    </message>
    <message>
      <source>Blowdown: interval width</source>
      <translation>Blowdown: Intervallbreite</translation>
    </message>
    <message>
      <source>Blowdown: loss per hectare</source>
      <translation>Blowdown: Schadholz je Hektar</translation>
    </message>
    <message>
      <source>Blowdown: loss per polygon</source>
      <translation>Blowdown: Schadholz je Polygon</translation>
    </message>
    <message>
      <source>Blowdowns</source>
      <translation>Windwürfe</translation>
    </message>
    <message>
      <source>Blowdowns' names</source>
      <translation>Namen der Windwürfe</translation>
    </message>
    <message>
      <source>Blowdowns' regions</source>
      <translation>Regionen der Windwürfe</translation>
    </message>
    <message>
      <source>Built-in</source>
      <translation>Eingebaut</translation>
    </message>
    <message>
      <source>CRS of X and Y</source>
      <translation>KBS von X und Y</translation>
    </message>
    <message>
      <source>CRS of X and Y, if not that of the heights</source>
      <translation>KBS von X und Y, falls nicht das der Höhen</translation>
    </message>
    <message>
      <source>Cancel</source>
      <translation>Abbrechen</translation>
    </message>
    <message>
      <source>Cancelled.</source>
      <translation>Abgebrochen.</translation>
    </message>
    <message>
      <source>Canopy heights</source>
      <translation>Kronenhöhen</translation>
    </message>
    <message>
      <source>Canopy heights after the storm</source>
      <translation>Kronenhöhen nach dem Sturm</translation>
    </message>
    <message>
      <source>Canopy heights before the storm</source>
      <translation>Kronenhöhen vor dem Sturm</translation>
    </message>
    <message>
      <source>Cell size (m)</source>
      <translation>Zellgröße (m)</translation>
    </message>
    <message>
      <source>Centimetres</source>
      <translation>Zentimeter</translation>
    </message>
    <message>
      <source>Central European stands add about 2.5% a year</source>
      <translation>Mitteleuropäische Bestände wachsen um etwa 2,5 % im Jahr</translation>
    </message>
    <message>
      <source>Centre's X</source>
      <translation>X der Mitte</translation>
    </message>
    <message>
      <source>Centre's Y</source>
      <translation>Y der Mitte</translation>
    </message>
    <message>
      <source>Centre's latitude</source>
      <translation>Breite der Mitte</translation>
    </message>
    <message>
      <source>Centre's longitude</source>
      <translation>Länge der Mitte</translation>
    </message>
    <message>
      <source>Chains, warm-up, samples</source>
      <translation>Ketten, Aufwärmen, Ziehungen</translation>
    </message>
    <message>
      <source>Chance of more than {threshold} {unit}</source>
      <translation>Wahrscheinlichkeit für mehr als {threshold} {unit}</translation>
    </message>
    <message>
      <source>Change of support</source>
      <translation>Change of Support</translation>
    </message>
    <message>
      <source>Change of support against Block</source>
      <translation>Change of Support gegen Block</translation>
    </message>
    <message>
      <source>Change since then ({unit})</source>
      <translation>Änderung seither ({unit})</translation>
    </message>
    <message>
      <source>Changed since then: {inputs}.</source>
      <translation>Seither geändert: {inputs}.</translation>
    </message>
    <message>
      <source>Check that the plots' CRS is right and that the raster covers them.</source>
      <translation>Prüfen Sie, ob das KBS der Probeflächen stimmt und das Raster sie abdeckt.</translation>
    </message>
    <message>
      <source>Check the field of volumes, and that the raster covers the stands.</source>
      <translation>Prüfen Sie das Feld der Vorräte, und ob das Raster die Bestände abdeckt.</translation>
    </message>
    <message>
      <source>Cherry</source>
      <translation>Kirsche</translation>
    </message>
    <message>
      <source>Chestnut</source>
      <translation>Kastanie</translation>
    </message>
    <message>
      <source>Choose a layout template…</source>
      <translation>Layoutvorlage wählen…</translation>
    </message>
    <message>
      <source>Choose field plots, a stand map, or both.</source>
      <translation>Wählen Sie Probeflächen, eine Bestandeskarte oder beides.</translation>
    </message>
    <message>
      <source>Choose the blowdowns' regions too, under “Heights and plots”.</source>
      <translation>Wählen Sie unter „Höhen und Probeflächen“ auch die Regionen der Windwürfe.</translation>
    </message>
    <message>
      <source>Choose the field that names the loads' lots, under “Salvage”.</source>
      <translation>Wählen Sie unter „Aufarbeitung“ das Feld mit den Losen der Fuhren.</translation>
    </message>
    <message>
      <source>Choose the field with the loads' volumes, under “Salvage”.</source>
      <translation>Wählen Sie unter „Aufarbeitung“ das Feld mit den Mengen der Fuhren.</translation>
    </message>
    <message>
      <source>Choose the field with the loads' volumes.</source>
      <translation>Wählen Sie das Feld mit den Mengen der Fuhren.</translation>
    </message>
    <message>
      <source>Choose the field with the parcels' owners.</source>
      <translation>Wählen Sie das Feld mit den Eigentümern der Grundstücke.</translation>
    </message>
    <message>
      <source>Choose the field with the plots' volume per hectare.</source>
      <translation>Wählen Sie das Feld mit dem Vorrat je Hektar der Probeflächen.</translation>
    </message>
    <message>
      <source>Choose the field with the stands' volume per hectare.</source>
      <translation>Wählen Sie das Feld mit dem Vorrat je Hektar der Bestände.</translation>
    </message>
    <message>
      <source>Choose the field with the trees per hectare that each tree stands for.</source>
      <translation>Wählen Sie das Feld mit der Stammzahl je Hektar, für die jeder Baum steht.</translation>
    </message>
    <message>
      <source>Choose the fields that hold the plots' X and Y.</source>
      <translation>Wählen Sie die Felder mit X und Y der Probeflächen.</translation>
    </message>
    <message>
      <source>Choose the layer of blowdowns.</source>
      <translation>Wählen Sie den Layer der Windwürfe.</translation>
    </message>
    <message>
      <source>Choose the layer of field plots, or a stand map in its place.</source>
      <translation>Wählen Sie den Layer der Probeflächen oder stattdessen eine Bestandeskarte.</translation>
    </message>
    <message>
      <source>Choose the layer of field plots.</source>
      <translation>Wählen Sie den Layer der Probeflächen.</translation>
    </message>
    <message>
      <source>Choose the layer of parcels under “Owners and totals”.</source>
      <translation>Wählen Sie den Layer der Grundstücke unter „Eigentümer und Summen“.</translation>
    </message>
    <message>
      <source>Choose the parcels' field that names the owners, under “Owners and totals”.</source>
      <translation>Wählen Sie unter „Eigentümer und Summen“ das Feld der Grundstücke, das die Eigentümer nennt.</translation>
    </message>
    <message>
      <source>Choose the surface model as the canopy heights, and the terrain model below.</source>
      <translation>Wählen Sie als Kronenhöhen das Oberflächenmodell und darunter das Geländemodell.</translation>
    </message>
    <message>
      <source>Choose two rasters of the project: one from before the storm, one from after.</source>
      <translation>Wählen Sie zwei Raster des Projekts: eines aus der Zeit vor dem Sturm, eines aus der Zeit danach.</translation>
    </message>
    <message>
      <source>Circles, a basal area factor or weights are given, but the design is a fixed radius. Choose their design, or remove them.</source>
      <translation>Probekreise, ein Zählfaktor oder Gewichte sind angegeben, aber das Verfahren ist ein fester Radius. Wählen Sie ihr Verfahren, oder entfernen Sie sie.</translation>
    </message>
    <message>
      <source>Circles, such as 7=6; 30=12.62</source>
      <translation>Probekreise, etwa 7=6; 30=12,62</translation>
    </message>
    <message>
      <source>Close</source>
      <translation>Schließen</translation>
    </message>
    <message>
      <source>Co-owner's share</source>
      <translation>Miteigentumsanteil</translation>
    </message>
    <message>
      <source>Compare with the Block method</source>
      <translation>Mit der Block-Methode vergleichen</translation>
    </message>
    <message>
      <source>Compare with the Block method…</source>
      <translation>Mit der Block-Methode vergleichen…</translation>
    </message>
    <message>
      <source>Concentric circles</source>
      <translation>Konzentrische Probekreise</translation>
    </message>
    <message>
      <source>Copies polygons so that QGIS's own algorithms lose none of them: geometry collections become polygons, and lists and JSON become text.</source>
      <translation>Kopiert Polygone so, dass die Algorithmen von QGIS keines verlieren: Geometriesammlungen werden zu Polygonen, Listen und JSON zu Text.</translation>
    </message>
    <message>
      <source>Copy table</source>
      <translation>Tabelle kopieren</translation>
    </message>
    <message>
      <source>Count repeated rows once</source>
      <translation>Doppelte Zeilen nur einmal zählen</translation>
    </message>
    <message>
      <source>Credible level</source>
      <translation>Niveau der Intervalle</translation>
    </message>
    <message>
      <source>Credible level (%)</source>
      <translation>Niveau der Intervalle (%)</translation>
    </message>
    <message>
      <source>Cross-validate the model</source>
      <translation>Modell kreuzvalidieren</translation>
    </message>
    <message>
      <source>Cross-validated plots</source>
      <translation>Kreuzvalidierte Probeflächen</translation>
    </message>
    <message>
      <source>Cross-validate…</source>
      <translation>Kreuzvalidieren…</translation>
    </message>
    <message>
      <source>Crowns and treetops often tell more of the volume than the mean height does</source>
      <translation>Kronen und Wipfel sagen oft mehr über das Volumen als die mittlere Höhe</translation>
    </message>
    <message>
      <source>Currency</source>
      <translation>Währung</translation>
    </message>
    <message>
      <source>Custom</source>
      <translation>Eigene</translation>
    </message>
    <message>
      <source>Custom priors: greatest decay φ (per km)</source>
      <translation>Eigene Priors: größte Abklingrate φ (je km)</translation>
    </message>
    <message>
      <source>Custom priors: least decay φ (per km)</source>
      <translation>Eigene Priors: kleinste Abklingrate φ (je km)</translation>
    </message>
    <message>
      <source>Custom priors: scale of σ²</source>
      <translation>Eigene Priors: Skala von σ²</translation>
    </message>
    <message>
      <source>Custom priors: scale of τ²</source>
      <translation>Eigene Priors: Skala von τ²</translation>
    </message>
    <message>
      <source>Custom priors: shape of σ²</source>
      <translation>Eigene Priors: Form von σ²</translation>
    </message>
    <message>
      <source>Custom priors: shape of τ²</source>
      <translation>Eigene Priors: Form von τ²</translation>
    </message>
    <message>
      <source>Custom priors: variance of β (0 for flat)</source>
      <translation>Eigene Priors: Varianz von β (0 für flach)</translation>
    </message>
    <message>
      <source>DBH (cm; 0 if the plot is bare)</source>
      <translation>BHD (cm; 0, wenn baumlos)</translation>
    </message>
    <message>
      <source>Damage</source>
      <translation>Schadanteil</translation>
    </message>
    <message>
      <source>Damage (%)</source>
      <translation>Schadanteil (%)</translation>
    </message>
    <message>
      <source>Damage classes, such as 1=0-20; 2=20-60; 3=60-100</source>
      <translation>Schadklassen, etwa 1=0-20; 2=20-60; 3=60-100</translation>
    </message>
    <message>
      <source>Damage shares</source>
      <translation>Schadanteile</translation>
    </message>
    <message>
      <source>Damage, mean (%)</source>
      <translation>Schadanteil, Mittel (%)</translation>
    </message>
    <message>
      <source>Damage: the percent of the volume that fell</source>
      <translation>Schadanteil: Prozent des Volumens, das gefallen ist</translation>
    </message>
    <message>
      <source>Damaged area (ha)</source>
      <translation>Schadfläche (ha)</translation>
    </message>
    <message>
      <source>Date</source>
      <translation>Datum</translation>
    </message>
    <message>
      <source>Date of a load</source>
      <translation>Datum der Fuhre</translation>
    </message>
    <message>
      <source>Date of the storm</source>
      <translation>Datum des Sturms</translation>
    </message>
    <message>
      <source>Decay φ per km: from, to</source>
      <translation>Abklingrate φ je km: von, bis</translation>
    </message>
    <message>
      <source>Decimetres</source>
      <translation>Dezimeter</translation>
    </message>
    <message>
      <source>Description</source>
      <translation>Beschreibung</translation>
    </message>
    <message>
      <source>Description: who measured, where and when</source>
      <translation>Beschreibung: wer hat wo und wann gemessen</translation>
    </message>
    <message>
      <source>Design</source>
      <translation>Aufnahmeverfahren</translation>
    </message>
    <message>
      <source>Diameter at breast height (cm)</source>
      <translation>Brusthöhendurchmesser (cm)</translation>
    </message>
    <message>
      <source>Diameter in cm</source>
      <translation>Durchmesser in cm</translation>
    </message>
    <message>
      <source>Diameter in dm</source>
      <translation>Durchmesser in dm</translation>
    </message>
    <message>
      <source>Diameter in inches</source>
      <translation>Durchmesser in Zoll</translation>
    </message>
    <message>
      <source>Diameter in m</source>
      <translation>Durchmesser in m</translation>
    </message>
    <message>
      <source>Diameter in mm</source>
      <translation>Durchmesser in mm</translation>
    </message>
    <message>
      <source>Difference from receipts and rounding</source>
      <translation>Abweichung durch Abfuhr und Rundung</translation>
    </message>
    <message>
      <source>Distance (m)</source>
      <translation>Abstand (m)</translation>
    </message>
    <message>
      <source>Do not use this result as it is:</source>
      <translation>Verwenden Sie dieses Ergebnis so nicht:</translation>
    </message>
    <message>
      <source>Do not use this result: the heights are too great for a canopy in metres, so the least drop finds the wrong places. Convert both rasters to metres above the ground, and set codes to no data.</source>
      <translation>Verwenden Sie dieses Ergebnis nicht: Die Höhen sind für ein Kronendach in Metern zu groß, daher findet der Mindestverlust die falschen Stellen. Rechnen Sie beide Raster in Meter über dem Boden um, und setzen Sie Codes auf „keine Daten“.</translation>
    </message>
    <message>
      <source>Do the intervals hold?</source>
      <translation>Halten die Intervalle?</translation>
    </message>
    <message>
      <source>Do the loads on the other sheets belong to this storm?</source>
      <translation>Gehören die Fuhren auf den anderen Blättern zu diesem Sturm?</translation>
    </message>
    <message>
      <source>Do the plots on the other sheets belong to this inventory?</source>
      <translation>Gehören die Probeflächen auf den anderen Blättern zu dieser Inventur?</translation>
    </message>
    <message>
      <source>Douglas fir</source>
      <translation>Douglasie</translation>
    </message>
    <message>
      <source>Draw</source>
      <translation>Ziehung</translation>
    </message>
    <message>
      <source>Each finished lot, as it was predicted without any receipt, with its interval. Where most lie on one side of the grey line, the receipts have moved all figures that way.</source>
      <translation>Jedes abgeschlossene Los, wie es ohne Abfuhrmengen vorhergesagt wurde, mit seinem Intervall. Liegen die meisten auf einer Seite der grauen Linie, haben die Abfuhrmengen alle Zahlen dorthin verschoben.</translation>
    </message>
    <message>
      <source>Each lettered frame has a detail map.</source>
      <translation>Zu jedem Rahmen mit Buchstaben gibt es eine Detailkarte.</translation>
    </message>
    <message>
      <source>Each of the {count} plots was predicted as if it had not been measured. The usual miss was {error} {unit}, where the plots average {mean}; totals are known better than single plots. {coverage}% of the plots lay within their 95% interval.</source>
      <translation>Jede der {count} Probeflächen wurde vorhergesagt, als wäre sie nicht gemessen. Die übliche Abweichung betrug {error} {unit}, bei einem Mittel der Probeflächen von {mean}; Summen sind genauer bekannt als einzelne Probeflächen. {coverage} % der Probeflächen lagen in ihrem 95-%-Intervall.</translation>
    </message>
    <message>
      <source>Each owner's is in {path}.</source>
      <translation>Die der einzelnen Eigentümer liegen in {path}.</translation>
    </message>
    <message>
      <source>Each piece stands for its whole blowdown, in “{name}”.</source>
      <translation>Jede Teilfläche steht für ihren ganzen Windwurf in „{name}“.</translation>
    </message>
    <message>
      <source>Each plot is counted with the group of the nearest blowdown.</source>
      <translation>Jede Probefläche zählt zur Gruppe des nächstgelegenen Windwurfs.</translation>
    </message>
    <message>
      <source>Each plot is predicted from the others, by 10-fold cross-validation. On the grey line, prediction and measurement agree.</source>
      <translation>Jede Probefläche wird aus den anderen vorhergesagt, mit 10-facher Kreuzvalidierung. Auf der grauen Linie stimmen Vorhersage und Messung überein.</translation>
    </message>
    <message>
      <source>Each plot now grows from its own year, in the field “{field}”.</source>
      <translation>Jede Probefläche wird nun ab ihrem eigenen Jahr fortgeschrieben, das im Feld „{field}“ steht.</translation>
    </message>
    <message>
      <source>Each plot's id seems to stand beside its last tree. Trees without one were taken to be of the plot below them. Check the plots' counts of trees.</source>
      <translation>Die Kennung jeder Probefläche scheint bei ihrem letzten Baum zu stehen. Bäume ohne Kennung wurden der Probefläche darunter zugeordnet. Prüfen Sie die Baumzahlen der Probeflächen.</translation>
    </message>
    <message>
      <source>Each plot's id stands once, but not always beside its first tree. The plots were told apart by the trees' numbers or by empty rows. Check their counts of trees.</source>
      <translation>Die Kennung jeder Probefläche steht einmal, aber nicht immer bei ihrem ersten Baum. Die Probeflächen wurden nach den Baumnummern oder nach Leerzeilen getrennt. Prüfen Sie ihre Baumzahlen.</translation>
    </message>
    <message>
      <source>Each plot's id stands once, but not beside its first tree, so the trees' plots are not known. Write the id in each plot's first row, or in all its rows.</source>
      <translation>Die Kennung jeder Probefläche steht einmal, aber nicht bei ihrem ersten Baum; so lassen sich die Bäume nicht zuordnen. Schreiben Sie die Kennung in die erste Zeile jeder Probefläche oder in alle ihre Zeilen.</translation>
    </message>
    <message>
      <source>Each plot's year</source>
      <translation>Jahr je Probefläche</translation>
    </message>
    <message>
      <source>Each polygon by both methods</source>
      <translation>Jedes Polygon nach beiden Methoden</translation>
    </message>
    <message>
      <source>Each stand counts as a plot here.</source>
      <translation>Jeder Bestand zählt hier als Probefläche.</translation>
    </message>
    <message>
      <source>Each stand's volume is grown from then to the year of the storm, under “What fell”</source>
      <translation>Der Vorrat jedes Bestandes wird von da an bis zum Jahr des Sturms fortgeschrieben, das unter „Was gefallen ist“ steht</translation>
    </message>
    <message>
      <source>Each total is rounded as far as its interval calls for, and then shared among its parts. Bounds never add up, as errors partly cancel.</source>
      <translation>Jede Summe ist so weit gerundet, wie ihr Intervall es verlangt, und dann auf ihre Teile verteilt. Grenzen addieren sich nie, da sich Fehler teilweise aufheben.</translation>
    </message>
    <message>
      <source>Earlier loss, median ({unit})</source>
      <translation>Früheres Schadholz, Median ({unit})</translation>
    </message>
    <message>
      <source>Earlier plots' radius (m)</source>
      <translation>Radius der früheren Probeflächen (m)</translation>
    </message>
    <message>
      <source>Earlier plots' species</source>
      <translation>Baumarten der früheren Probeflächen</translation>
    </message>
    <message>
      <source>Earlier plots' volume per hectare</source>
      <translation>Vorrat je Hektar der früheren Probeflächen</translation>
    </message>
    <message>
      <source>Earlier plots' year or date</source>
      <translation>Jahr oder Datum der früheren Probeflächen</translation>
    </message>
    <message>
      <source>Earlier plots, to which the new ones are added</source>
      <translation>Frühere Probeflächen, zu denen die neuen hinzukommen</translation>
    </message>
    <message>
      <source>Easting or longitude</source>
      <translation>Rechtswert oder Länge</translation>
    </message>
    <message>
      <source>Edit the letterhead and wording…</source>
      <translation>Briefkopf und Wortlaut bearbeiten…</translation>
    </message>
    <message>
      <source>Edition</source>
      <translation>Fassung</translation>
    </message>
    <message>
      <source>Edition of {date}</source>
      <translation>Fassung vom {date}</translation>
    </message>
    <message>
      <source>Edition {number}</source>
      <translation>Fassung {number}</translation>
    </message>
    <message>
      <source>Edition {number} is not beside the project, so nothing is compared with it. Keep the file “{name}” in the project's folder.</source>
      <translation>Fassung {number} liegt nicht beim Projekt, daher wird nichts mit ihr verglichen. Lassen Sie die Datei „{name}“ im Ordner des Projekts.</translation>
    </message>
    <message>
      <source>Edition, to keep these figures</source>
      <translation>Fassung, um diese Zahlen aufzubewahren</translation>
    </message>
    <message>
      <source>Elm</source>
      <translation>Ulme</translation>
    </message>
    <message>
      <source>Enter an expression for a tree's volume in m³, such as {example}.</source>
      <translation>Geben Sie einen Ausdruck für das Volumen eines Baums in m³ ein, etwa {example}.</translation>
    </message>
    <message>
      <source>Enter the basal area factor of the angle count.</source>
      <translation>Geben Sie den Zählfaktor der Winkelzählprobe ein.</translation>
    </message>
    <message>
      <source>Enter the circles, such as 7=6; 30=12.62.</source>
      <translation>Geben Sie die Probekreise ein, etwa 7=6; 30=12,62.</translation>
    </message>
    <message>
      <source>Enter the plot radius, or choose the field that holds it.</source>
      <translation>Geben Sie den Probekreisradius ein, oder wählen Sie das Feld, das ihn enthält.</translation>
    </message>
    <message>
      <source>Enter the year of the storm, to which the volumes are to be grown.</source>
      <translation>Geben Sie das Jahr des Sturms ein, auf das die Vorräte fortgeschrieben werden sollen.</translation>
    </message>
    <message>
      <source>Error of a receipt</source>
      <translation>Fehler einer Abfuhrmenge</translation>
    </message>
    <message>
      <source>Error of a receipt (%)</source>
      <translation>Fehler einer Abfuhrmenge (%)</translation>
    </message>
    <message>
      <source>Error of a single stand (%)</source>
      <translation>Fehler eines einzelnen Bestandes (%)</translation>
    </message>
    <message>
      <source>Error that all plots may share (%; if empty 0, or 20 with receipts)</source>
      <translation>Gemeinsamer Fehler aller Probeflächen (%; wenn leer 0, mit Abfuhrmengen 20)</translation>
    </message>
    <message>
      <source>Estimate</source>
      <translation>Schätzung</translation>
    </message>
    <message>
      <source>Estimate Timber Loss…</source>
      <translation>Schadholz schätzen…</translation>
    </message>
    <message>
      <source>Estimate timber loss</source>
      <translation>Schadholz schätzen</translation>
    </message>
    <message>
      <source>Estimate timber loss with a saved model</source>
      <translation>Schadholz mit gespeichertem Modell schätzen</translation>
    </message>
    <message>
      <source>Estimated with Blowdown, by the method of Zhang et al. (2024).</source>
      <translation>Geschätzt mit Blowdown, nach der Methode von Zhang et al. (2024).</translation>
    </message>
    <message>
      <source>Estimates the loss twice: by change of support, and by the older Block method, which treats each plot as a point and the forest as cells of a plot's size.
The usual fields hold the results by change of support. Those of the Block method start with blk_ (per polygon and total) and bvha_ (per hectare). The report sets the two side by side.</source>
      <translation>Schätzt das Schadholz zweimal: mit Change of Support und mit der älteren Block-Methode, die jede Probefläche als Punkt und den Wald als Zellen in Probeflächengröße behandelt.
Die üblichen Felder enthalten die Ergebnisse von Change of Support. Die der Block-Methode beginnen mit blk_ (je Polygon und Summe) und bvha_ (je Hektar). Der Bericht stellt beide nebeneinander.</translation>
    </message>
    <message>
      <source>Estimates the timber in each polygon of fallen forest, and in total, with credible intervals.
It needs canopy heights from before the storm, and a few dozen field plots with their volume per hectare, or a stand map, or both. Plots that are points need a radius. The layers may be in different CRSs.
The output has the loss per polygon (loss_med, from loss_lo to loss_hi) and per hectare (vha_med). Take totals from the table of totals: the polygons' bounds do not add up to them.
The method is the Bayesian change-of-support model of Zhang, Finley, Nothdurft and Banerjee (2024). The advanced parameters can stay as they are.</source>
      <translation>Schätzt die Holzmenge in jedem Windwurfpolygon und insgesamt, mit Kredibilitätsintervallen.
Gebraucht werden Kronenhöhen aus der Zeit vor dem Sturm und einige Dutzend Probeflächen mit ihrem Vorrat je Hektar, oder eine Bestandeskarte, oder beides. Punkte brauchen einen Radius. Die Layer dürfen verschiedene KBS haben.
Die Ausgabe enthält das Schadholz je Polygon (loss_med, von loss_lo bis loss_hi) und je Hektar (vha_med). Entnehmen Sie Summen der Summentabelle: Die Grenzen der Polygone lassen sich nicht addieren.
Die Methode ist das bayessche Change-of-Support-Modell von Zhang, Finley, Nothdurft und Banerjee (2024). Die fortgeschrittenen Parameter können bleiben, wie sie sind.</translation>
    </message>
    <message>
      <source>Estimating timber loss</source>
      <translation>Schadholz wird geschätzt</translation>
    </message>
    <message>
      <source>Even {count} more plots would not give ±{goal}%, only ±{best}%.</source>
      <translation>Auch {count} weitere Probeflächen ergäben nicht ±{goal} %, nur ±{best} %.</translation>
    </message>
    <message>
      <source>Every number in the priors must be above zero.</source>
      <translation>Jede Zahl in den Priors muss über null liegen.</translation>
    </message>
    <message>
      <source>Every tree in the polygons fell.</source>
      <translation>Alle Bäume in den Polygonen sind gefallen.</translation>
    </message>
    <message>
      <source>Example storm</source>
      <translation>Beispielsturm</translation>
    </message>
    <message>
      <source>Excel workbooks (*.xlsx)</source>
      <translation>Excel-Arbeitsmappen (*.xlsx)</translation>
    </message>
    <message>
      <source>Expected interval of the total</source>
      <translation>Erwartetes Intervall der Gesamtmenge</translation>
    </message>
    <message>
      <source>Expected width of the total's {level}% interval ({unit})</source>
      <translation>Erwartete Breite des {level}-%-Intervalls der Gesamtmenge ({unit})</translation>
    </message>
    <message>
      <source>Exponential</source>
      <translation>Exponentiell</translation>
    </message>
    <message>
      <source>Extent, if not that of the heights</source>
      <translation>Ausdehnung, falls nicht die der Höhen</translation>
    </message>
    <message>
      <source>Factor on a tree's weight, as at an edge</source>
      <translation>Faktor auf das Gewicht eines Baums, etwa am Waldrand</translation>
    </message>
    <message>
      <source>Fallen (ha)</source>
      <translation>Wurf (ha)</translation>
    </message>
    <message>
      <source>Fallen ({unit})</source>
      <translation>Gefallen ({unit})</translation>
    </message>
    <message>
      <source>Feet</source>
      <translation>Fuß</translation>
    </message>
    <message>
      <source>Field plots</source>
      <translation>Probeflächen</translation>
    </message>
    <message>
      <source>Field plots would narrow the interval most: they correct the stand map.</source>
      <translation>Probeflächen würden das Intervall am meisten verengen: Sie korrigieren die Bestandeskarte.</translation>
    </message>
    <message>
      <source>Field with each plot's fold, instead</source>
      <translation>Stattdessen Feld mit der Teilmenge jeder Probefläche</translation>
    </message>
    <message>
      <source>Field with each plot's radius (m)</source>
      <translation>Feld mit dem Radius jeder Probefläche (m)</translation>
    </message>
    <message>
      <source>Field with the owner</source>
      <translation>Feld mit dem Eigentümer</translation>
    </message>
    <message>
      <source>Field with the regions' names</source>
      <translation>Feld mit den Namen der Regionen</translation>
    </message>
    <message>
      <source>Fields that split the volume by species or assortment</source>
      <translation>Felder, die das Volumen nach Baumart oder Sortiment aufteilen</translation>
    </message>
    <message>
      <source>Fields with each species' volume, or its share of 1, 10 or 100</source>
      <translation>Felder mit dem Vorrat jeder Baumart, oder mit ihrem Anteil an 1, 10 oder 100</translation>
    </message>
    <message>
      <source>Fill in the new plots' “{field}” before you run.</source>
      <translation>Füllen Sie vor dem Lauf „{field}“ für die neuen Probeflächen aus.</translation>
    </message>
    <message>
      <source>Fill in with limits at</source>
      <translation>Ausfüllen mit Grenzen bei</translation>
    </message>
    <message>
      <source>Find</source>
      <translation>Finden</translation>
    </message>
    <message>
      <source>Find Blowdowns from Two Rasters…</source>
      <translation>Windwürfe aus zwei Rastern finden…</translation>
    </message>
    <message>
      <source>Find blowdowns from two rasters</source>
      <translation>Windwürfe aus zwei Rastern finden</translation>
    </message>
    <message>
      <source>Find outlines…</source>
      <translation>Umrisse finden…</translation>
    </message>
    <message>
      <source>Finds the blowdowns in the canopy heights from before and after the storm</source>
      <translation>Findet die Windwürfe in den Kronenhöhen vor und nach dem Sturm</translation>
    </message>
    <message>
      <source>Finds the places where the canopy fell by at least the given height, and estimates the timber in them. The heights before the storm must be in a CRS in metres. Fellings between the two flights count as blowdowns, so check the polygons.</source>
      <translation>Findet die Stellen, an denen das Kronendach mindestens um die angegebene Höhe gesunken ist, und schätzt die Holzmenge darin. Die Höhen vor dem Sturm müssen ein KBS in Metern haben. Einschläge zwischen den beiden Befliegungen zählen als Windwurf; prüfen Sie daher die Polygone.</translation>
    </message>
    <message>
      <source>Finished</source>
      <translation>Fertig</translation>
    </message>
    <message>
      <source>Finished polygons</source>
      <translation>Fertige Polygone</translation>
    </message>
    <message>
      <source>Finished polygons: a date, x, yes or 1</source>
      <translation>Fertige Polygone: ein Datum, x, ja oder 1</translation>
    </message>
    <message>
      <source>Finished without loads</source>
      <translation>Fertig ohne Fuhren</translation>
    </message>
    <message>
      <source>Fir</source>
      <translation>Tanne</translation>
    </message>
    <message>
      <source>First ten</source>
      <translation>Die ersten zehn</translation>
    </message>
    <message>
      <source>Fit and save a model</source>
      <translation>Modell anpassen und speichern</translation>
    </message>
    <message>
      <source>Fit and save a model…</source>
      <translation>Modell anpassen und speichern…</translation>
    </message>
    <message>
      <source>Fits the model to field plots, a stand map or both, and saves it, to estimate further blowdowns, map the growing stock or plan more plots.
The file holds the plots' positions and volumes, but no raster. A portable one holds nothing of any plot, and works on a raster anywhere.</source>
      <translation>Passt das Modell an Probeflächen, eine Bestandeskarte oder beides an und speichert es, um weitere Windwürfe zu schätzen, den Vorrat zu kartieren oder weitere Probeflächen zu planen.
Die Datei enthält Lage und Volumen der Probeflächen, aber kein Raster. Eine übertragbare enthält nichts von einer Probefläche und gilt für ein Raster an jedem Ort.</translation>
    </message>
    <message>
      <source>Fitted on {date} to {evidence}, for {quantity} in {unit}/ha.</source>
      <translation>Am {date} angepasst ({evidence}), für {quantity} in {unit}/ha.</translation>
    </message>
    <message>
      <source>Fixed radius</source>
      <translation>Fester Radius</translation>
    </message>
    <message>
      <source>Flag</source>
      <translation>Hinweis</translation>
    </message>
    <message>
      <source>Flagged “{flag}”: {names}</source>
      <translation>Hinweis „{flag}“: {names}</translation>
    </message>
    <message>
      <source>Flags</source>
      <translation>Hinweise</translation>
    </message>
    <message>
      <source>Folder</source>
      <translation>Ordner</translation>
    </message>
    <message>
      <source>Folder of harvester files</source>
      <translation>Ordner mit Harvesterdateien</translation>
    </message>
    <message>
      <source>Folder of point clouds</source>
      <translation>Ordner mit Punktwolken</translation>
    </message>
    <message>
      <source>Folder of tiles</source>
      <translation>Ordner mit Kacheln</translation>
    </message>
    <message>
      <source>For a load book that has a sheet for each month or haulier</source>
      <translation>Für ein Fuhrenbuch mit einem Blatt je Monat oder Frächter</translation>
    </message>
    <message>
      <source>For a workbook whose list of plots goes on over several sheets</source>
      <translation>Für eine Arbeitsmappe, deren Liste der Probeflächen über mehrere Blätter geht</translation>
    </message>
    <message>
      <source>For districts or forest types in which the same height means a different volume</source>
      <translation>Für Reviere oder Waldtypen, in denen dieselbe Höhe einen anderen Vorrat bedeutet</translation>
    </message>
    <message>
      <source>For parcels that stand in the layer once for each owner</source>
      <translation>Für Grundstücke, die je Eigentümer einmal im Layer stehen</translation>
    </message>
    <message>
      <source>Form factor</source>
      <translation>Formzahl</translation>
    </message>
    <message>
      <source>Form factor × basal area × height</source>
      <translation>Formzahl × Grundfläche × Höhe</translation>
    </message>
    <message>
      <source>Found blowdowns</source>
      <translation>Gefundene Windwürfe</translation>
    </message>
    <message>
      <source>Full: with the plots, for this forest</source>
      <translation>Vollständig: mit Probeflächen, für diesen Wald</translation>
    </message>
    <message>
      <source>Further plots</source>
      <translation>Weitere Probeflächen</translation>
    </message>
    <message>
      <source>Further predictors</source>
      <translation>Weitere Prädiktoren</translation>
    </message>
    <message>
      <source>Further rasters</source>
      <translation>Weitere Raster</translation>
    </message>
    <message>
      <source>Further warnings concern single polygons of this storm. The author has them.</source>
      <translation>Weitere Warnungen betreffen einzelne Polygone dieses Sturms. Sie liegen dem Verfasser vor.</translation>
    </message>
    <message>
      <source>GPX files (*.gpx)</source>
      <translation>GPX-Dateien (*.gpx)</translation>
    </message>
    <message>
      <source>GPX needs a CRS. Assign one to the layers, and run again.</source>
      <translation>GPX braucht ein KBS. Weisen Sie den Layern eines zu, und starten Sie erneut.</translation>
    </message>
    <message>
      <source>GeoPackages (*.gpkg)</source>
      <translation>GeoPackages (*.gpkg)</translation>
    </message>
    <message>
      <source>Girth in cm</source>
      <translation>Umfang in cm</translation>
    </message>
    <message>
      <source>Girth in inches</source>
      <translation>Umfang in Zoll</translation>
    </message>
    <message>
      <source>Girth in m</source>
      <translation>Umfang in m</translation>
    </message>
    <message>
      <source>Girth in mm</source>
      <translation>Umfang in mm</translation>
    </message>
    <message>
      <source>Give only one of “circles”, “baf” and “weight”.</source>
      <translation>Geben Sie nur eines von „circles“, „baf“ und „weight“ an.</translation>
    </message>
    <message>
      <source>Give regions to both the plots and the stands, or to neither.</source>
      <translation>Geben Sie sowohl den Probeflächen als auch den Beständen Regionen, oder keinen von beiden.</translation>
    </message>
    <message>
      <source>Given the plots and the model, the true loss lies in this interval with a probability of {level}%.</source>
      <translation>Nach den Probeflächen und dem Modell liegt die wahre Menge mit einer Wahrscheinlichkeit von {level} % in diesem Intervall.</translation>
    </message>
    <message>
      <source>Given the plots, the receipts and the model, the true loss lies in this interval with a probability of {level}%.</source>
      <translation>Nach den Probeflächen, den Abfuhrmengen und dem Modell liegt die wahre Menge mit einer Wahrscheinlichkeit von {level} % in diesem Intervall.</translation>
    </message>
    <message>
      <source>Given these data and the model, the true loss lies in this interval with a probability of {level}%.</source>
      <translation>Nach diesen Daten und dem Modell liegt die wahre Menge mit einer Wahrscheinlichkeit von {level} % in diesem Intervall.</translation>
    </message>
    <message>
      <source>Gives the same results as “Estimate timber loss”, from a model file instead of the plots: for newly mapped blowdowns, or on another tile of the canopy heights, at any cell size.
The heights must be of the same kind as those that the model was fitted on. Give any further predictors in the same order.</source>
      <translation>Liefert dieselben Ergebnisse wie „Schadholz schätzen“, aus einer Modelldatei statt aus den Probeflächen: für neu kartierte Windwürfe oder auf einer anderen Kachel der Kronenhöhen, bei beliebiger Zellgröße.
Die Höhen müssen von derselben Art sein wie bei der Anpassung des Modells. Geben Sie weitere Prädiktoren in derselben Reihenfolge an.</translation>
    </message>
    <message>
      <source>Goal for the total</source>
      <translation>Ziel für die Gesamtmenge</translation>
    </message>
    <message>
      <source>Grave warning</source>
      <translation>Schwere Warnung</translation>
    </message>
    <message>
      <source>Greatest</source>
      <translation>Maximum</translation>
    </message>
    <message>
      <source>Ground that polygons share counts once in each sum.</source>
      <translation>Fläche, die sich Polygone teilen, zählt in jeder Summe einmal.</translation>
    </message>
    <message>
      <source>Ground where plots may lie</source>
      <translation>Gebiet, in dem Probeflächen liegen dürfen</translation>
    </message>
    <message>
      <source>Group</source>
      <translation>Gruppe</translation>
    </message>
    <message>
      <source>Growing stock</source>
      <translation>Vorrat</translation>
    </message>
    <message>
      <source>Growth</source>
      <translation>Zuwachs</translation>
    </message>
    <message>
      <source>Growth and shared error</source>
      <translation>Zuwachs und gemeinsamer Fehler</translation>
    </message>
    <message>
      <source>Growth from the plots' measurement to the storm (%)</source>
      <translation>Zuwachs von der Aufnahme bis zum Sturm (%)</translation>
    </message>
    <message>
      <source>Growth in all</source>
      <translation>Zuwachs insgesamt</translation>
    </message>
    <message>
      <source>Growth per year</source>
      <translation>Zuwachs je Jahr</translation>
    </message>
    <message>
      <source>Growth per year, for plots or stands with years (%)</source>
      <translation>Zuwachs je Jahr, für Probeflächen oder Bestände mit Jahresangabe (%)</translation>
    </message>
    <message>
      <source>HTML files (*.html)</source>
      <translation>HTML-Dateien (*.html)</translation>
    </message>
    <message>
      <source>Harvest</source>
      <translation>Erntemenge</translation>
    </message>
    <message>
      <source>Harvest factor</source>
      <translation>Erntefaktor</translation>
    </message>
    <message>
      <source>Harvested stems</source>
      <translation>Geerntete Stämme</translation>
    </message>
    <message>
      <source>Harvested volume per standing volume (1 if empty)</source>
      <translation>Erntevolumen je Vorratsvolumen (leer: 1)</translation>
    </message>
    <message>
      <source>Hauled</source>
      <translation>Abgefahren</translation>
    </message>
    <message>
      <source>Hauled ({unit})</source>
      <translation>Abgefahren ({unit})</translation>
    </message>
    <message>
      <source>Hauled and still lying</source>
      <translation>Abgefahren und noch liegend</translation>
    </message>
    <message>
      <source>Hauled is what the loads or receipts say, and a lot's is shared among its polygons by their loss. As they may be off, hauled and still lying only roughly make the harvest.</source>
      <translation>Abgefahren ist, was Fuhren oder Abfuhrmengen besagen; die Menge eines Loses wird nach dem Schadholz auf seine Polygone verteilt. Da sie abweichen können, ergeben abgefahrenes und liegendes Holz nur ungefähr die Erntemenge.</translation>
    </message>
    <message>
      <source>Hauled so far ({unit})</source>
      <translation>Bisher abgefahren ({unit})</translation>
    </message>
    <message>
      <source>Height (m)</source>
      <translation>Höhe (m)</translation>
    </message>
    <message>
      <source>Height and structure</source>
      <translation>Höhe und Struktur</translation>
    </message>
    <message>
      <source>Height slope ({unit} per m)</source>
      <translation>Höhensteigung ({unit} je m)</translation>
    </message>
    <message>
      <source>Height slope, {which} ({unit} per m)</source>
      <translation>Höhensteigung, {which} ({unit} je m)</translation>
    </message>
    <message>
      <source>Heights above the sea of the bare ground (DTM). Choose one if your heights are those of the treetops above the sea (DSM).</source>
      <translation>Seehöhen des bloßen Bodens (DGM). Wählen Sie eines, wenn Ihre Höhen die Seehöhen der Baumwipfel sind (DOM).</translation>
    </message>
    <message>
      <source>Heights and plots</source>
      <translation>Höhen und Probeflächen</translation>
    </message>
    <message>
      <source>Heights that no tree has, such as codes and spikes, were taken as no data: {cells} cells in 1 plot: {names}</source>
      <translation>Höhen, die kein Baum hat, etwa Codes und Ausreißer, wurden als fehlende Daten behandelt: {cells} Zellen in 1 Probefläche: {names}</translation>
    </message>
    <message>
      <source>Heights that no tree has, such as codes and spikes, were taken as no data: {cells} cells in 1 polygon: {names}</source>
      <translation>Höhen, die kein Baum hat, etwa Codes und Ausreißer, wurden als fehlende Daten behandelt: {cells} Zellen in 1 Polygon: {names}</translation>
    </message>
    <message>
      <source>Heights that no tree has, such as codes and spikes, were taken as no data: {cells} cells in {count} plots: {names}</source>
      <translation>Höhen, die kein Baum hat, etwa Codes und Ausreißer, wurden als fehlende Daten behandelt: {cells} Zellen in {count} Probeflächen: {names}</translation>
    </message>
    <message>
      <source>Heights that no tree has, such as codes and spikes, were taken as no data: {cells} cells in {count} polygons: {names}</source>
      <translation>Höhen, die kein Baum hat, etwa Codes und Ausreißer, wurden als fehlende Daten behandelt: {cells} Zellen in {count} Polygonen: {names}</translation>
    </message>
    <message>
      <source>Help</source>
      <translation>Hilfe</translation>
    </message>
    <message>
      <source>Hemlock</source>
      <translation>Hemlocktanne</translation>
    </message>
    <message>
      <source>Hornbeam</source>
      <translation>Hainbuche</translation>
    </message>
    <message>
      <source>How far all plots' volumes may be off in the same direction: about 10% for local volume equations, 20% for general ones, and 25% for a model from another forest</source>
      <translation>Wie weit alle Probeflächen in dieselbe Richtung abweichen können: etwa 10 % bei örtlichen Volumenformeln, 20 % bei allgemeinen und 25 % bei einem Modell aus einem anderen Wald</translation>
    </message>
    <message>
      <source>How far to trust it</source>
      <translation>Wie verlässlich ist das?</translation>
    </message>
    <message>
      <source>How well the model predicts</source>
      <translation>Wie gut das Modell vorhersagt</translation>
    </message>
    <message>
      <source>In place of a load book: a field of the blowdowns with what each finished lot yielded</source>
      <translation>Statt eines Fuhrenbuchs: ein Feld der Windwürfe mit dem, was jedes fertige Los ergab</translation>
    </message>
    <message>
      <source>Inputs</source>
      <translation>Eingaben</translation>
    </message>
    <message>
      <source>Intercept ({unit})</source>
      <translation>Achsenabschnitt ({unit})</translation>
    </message>
    <message>
      <source>Interval</source>
      <translation>Intervall</translation>
    </message>
    <message>
      <source>Is nearby forest alike?</source>
      <translation>Ähnelt sich benachbarter Wald?</translation>
    </message>
    <message>
      <source>It cannot be opened. Repair its data source.</source>
      <translation>Er lässt sich nicht öffnen. Reparieren Sie seine Datenquelle.</translation>
    </message>
    <message>
      <source>It changed during the run. Run again.</source>
      <translation>Er wurde während der Berechnung geändert. Starten Sie erneut.</translation>
    </message>
    <message>
      <source>It could neither be saved nor be put back. Do not use its result fields until a run has succeeded.</source>
      <translation>Er konnte weder gespeichert noch wiederhergestellt werden. Verwenden Sie seine Ergebnisfelder erst nach einem erfolgreichen Lauf.</translation>
    </message>
    <message>
      <source>It could not be saved. It may be locked or read-only, or the disk may be full.</source>
      <translation>Er konnte nicht gespeichert werden. Vielleicht ist er gesperrt oder schreibgeschützt, oder der Datenträger ist voll.</translation>
    </message>
    <message>
      <source>It does not overlap the heights before the storm.</source>
      <translation>Er überlappt die Höhen vor dem Sturm nicht.</translation>
    </message>
    <message>
      <source>It has fields of its own with the results' names: {names}.</source>
      <translation>Er hat eigene Felder mit den Namen der Ergebnisse: {names}.</translation>
    </message>
    <message>
      <source>It has fields of your own, which would be lost: {names}. Delete them, or remove the layer from the project so that its file stays as it is.</source>
      <translation>Er hat eigene Felder von Ihnen, die verloren gingen: {names}. Löschen Sie sie, oder entfernen Sie den Layer aus dem Projekt, damit seine Datei bleibt, wie sie ist.</translation>
    </message>
    <message>
      <source>It has no CRS, but the other plots have. Assign one.</source>
      <translation>Er hat kein KBS, die anderen Probeflächen aber schon. Weisen Sie eines zu.</translation>
    </message>
    <message>
      <source>It has no CRS. Assign the right one in the layer's properties.</source>
      <translation>Er hat kein KBS. Weisen Sie in den Layereigenschaften das richtige zu.</translation>
    </message>
    <message>
      <source>It has no band {band}. Choose one from 1 to {count}.</source>
      <translation>Er hat keinen Kanal {band}. Wählen Sie einen von 1 bis {count}.</translation>
    </message>
    <message>
      <source>It has no features. Choose another layer, or remove its filter.</source>
      <translation>Er hat keine Objekte. Wählen Sie einen anderen Layer, oder entfernen Sie seinen Filter.</translation>
    </message>
    <message>
      <source>It has no field “{field}”. Choose one of: {names}.</source>
      <translation>Er hat kein Feld „{field}“. Wählen Sie eines von diesen: {names}.</translation>
    </message>
    <message>
      <source>It has no geometry. Choose the fields that hold the plots' X and Y.</source>
      <translation>Er hat keine Geometrie. Wählen Sie die Felder mit X und Y der Probeflächen.</translation>
    </message>
    <message>
      <source>It holds lines. Plots must be points, polygons or a table with coordinates.</source>
      <translation>Er enthält Linien. Probeflächen müssen Punkte, Polygone oder eine Tabelle mit Koordinaten sein.</translation>
    </message>
    <message>
      <source>It holds no polygons. Choose a polygon layer.</source>
      <translation>Er enthält keine Polygone. Wählen Sie einen Polygonlayer.</translation>
    </message>
    <message>
      <source>It is a web map, a picture that has no heights. Choose a raster file of values.</source>
      <translation>Er ist eine Webkarte, ein Bild ohne Höhen. Wählen Sie eine Rasterdatei mit Werten.</translation>
    </message>
    <message>
      <source>It is being edited. End those edits, and run again.</source>
      <translation>Er wird gerade bearbeitet. Beenden Sie die Bearbeitung und starten Sie erneut.</translation>
    </message>
    <message>
      <source>It is damaged, or no database. Choose another file.</source>
      <translation>Die Datei ist beschädigt oder keine Datenbank. Wählen Sie eine andere.</translation>
    </message>
    <message>
      <source>It is not the planner's tally sheet, or its headings were changed. Choose the fields with the trees' plots and diameters, the field plots, and the field with their ids.</source>
      <translation>Er ist nicht das Aufnahmeblatt aus der Planung, oder dessen Überschriften wurden geändert. Wählen Sie die Felder mit den Probeflächen und Durchmessern der Bäume, die Probeflächen und das Feld mit deren Kennung.</translation>
    </message>
    <message>
      <source>It is not the table of totals of an earlier run.</source>
      <translation>Er ist nicht die Summentabelle eines früheren Laufs.</translation>
    </message>
    <message>
      <source>It is open in QGIS or another program, or it or its folder is read-only. Close it, or choose another place.</source>
      <translation>Die Datei ist in QGIS oder einem anderen Programm geöffnet, oder sie oder ihr Ordner ist schreibgeschützt. Schließen Sie sie, oder wählen Sie einen anderen Ort.</translation>
    </message>
    <message>
      <source>It is read-only.</source>
      <translation>Er ist schreibgeschützt.</translation>
    </message>
    <message>
      <source>It lies nowhere under the surface model. Check its CRS and its tiles.</source>
      <translation>Er liegt nirgends unter dem Oberflächenmodell. Prüfen Sie sein KBS und seine Kacheln.</translation>
    </message>
    <message>
      <source>It needs the measured heights of some trees at least.</source>
      <translation>Sie braucht die gemessenen Höhen wenigstens einiger Bäume.</translation>
    </message>
    <message>
      <source>Item {index} is neither a shapely geometry nor WKB.</source>
      <translation>Element {index} ist weder eine shapely-Geometrie noch WKB.</translation>
    </message>
    <message>
      <source>Its .dbf file is cut short.</source>
      <translation>Seine .dbf-Datei ist unvollständig.</translation>
    </message>
    <message>
      <source>Its CRS cannot be converted to that of the canopy heights. Assign the right one in the layer's properties.</source>
      <translation>Sein KBS lässt sich nicht in das der Kronenhöhen umrechnen. Weisen Sie in den Layereigenschaften das richtige zu.</translation>
    </message>
    <message>
      <source>Its cells could not be read. Check that its files are there and whole.</source>
      <translation>Seine Zellen konnten nicht gelesen werden. Prüfen Sie, ob seine Dateien vorhanden und vollständig sind.</translation>
    </message>
    <message>
      <source>Its coordinates do not fit its CRS. Assign the right CRS to the layer.</source>
      <translation>Seine Koordinaten passen nicht zu seinem KBS. Weisen Sie dem Layer das richtige KBS zu.</translation>
    </message>
    <message>
      <source>Its coordinates seem to be degrees. Set the plots' CRS to EPSG:4326.</source>
      <translation>Seine Koordinaten scheinen Grad zu sein. Stellen Sie das KBS der Probeflächen auf EPSG:4326.</translation>
    </message>
    <message>
      <source>Its eastings seem to have the UTM zone {zone} in front. Add it as a table, and set the plots' CRS to that zone's, such as EPSG:{code}.</source>
      <translation>Den Rechtswerten scheint die UTM-Zone {zone} vorangestellt zu sein. Laden Sie die Daten als Tabelle, und wählen Sie als KBS der Probeflächen das dieser Zone, etwa EPSG:{code}.</translation>
    </message>
    <message>
      <source>Its end is missing. Check that the disk has room.</source>
      <translation>Das Ende der Datei fehlt. Prüfen Sie, ob auf dem Datenträger Platz ist.</translation>
    </message>
    <message>
      <source>Its file is being edited as the layer “{other}”. End those edits first.</source>
      <translation>Seine Datei wird gerade als Layer „{other}“ bearbeitet. Beenden Sie zuerst diese Bearbeitung.</translation>
    </message>
    <message>
      <source>Its filter hides polygons that have results with another level, threshold or unit. Remove the filter, and run on all polygons.</source>
      <translation>Sein Filter verbirgt Polygone, die Ergebnisse mit einem anderen Niveau, einer anderen Schwelle oder einer anderen Einheit haben. Entfernen Sie den Filter, und rechnen Sie alle Polygone.</translation>
    </message>
    <message>
      <source>Its folder does not exist, or its drive is not connected.</source>
      <translation>Der Ordner existiert nicht, oder das Laufwerk ist nicht verbunden.</translation>
    </message>
    <message>
      <source>Its full path has {count} characters, and Windows takes {most}. Choose a shorter name or folder.</source>
      <translation>Der vollständige Pfad hat {count} Zeichen, Windows erlaubt {most}. Wählen Sie einen kürzeren Namen oder Ordner.</translation>
    </message>
    <message>
      <source>Its loads have no positions. Choose the field that names their lots.</source>
      <translation>Seine Fuhren haben keine Lage. Wählen Sie das Feld, das ihre Lose nennt.</translation>
    </message>
    <message>
      <source>Its other polygons have results with another level, threshold or unit. Run on all polygons.</source>
      <translation>Seine übrigen Polygone haben Ergebnisse mit einem anderen Niveau, einer anderen Schwelle oder einer anderen Einheit. Rechnen Sie alle Polygone.</translation>
    </message>
    <message>
      <source>Join a folder of height tiles</source>
      <translation>Ordner mit Höhenkacheln zusammenfügen</translation>
    </message>
    <message>
      <source>Join tiles…</source>
      <translation>Kacheln verbinden…</translation>
    </message>
    <message>
      <source>Joining the tiles</source>
      <translation>Die Kacheln werden zusammengefügt</translation>
    </message>
    <message>
      <source>Joins a folder of GeoTIFF, ASCII grid or XYZ tiles into one raster</source>
      <translation>Verbindet einen Ordner mit GeoTIFF-, ASCII-Grid- oder XYZ-Kacheln zu einem Raster</translation>
    </message>
    <message>
      <source>Joint draws</source>
      <translation>Gemeinsame Ziehungen</translation>
    </message>
    <message>
      <source>Joint draws and spatial effects…</source>
      <translation>Gemeinsame Ziehungen und räumliche Effekte…</translation>
    </message>
    <message>
      <source>Joint draws are limited to {limit} polygons, and there are {count}. Select fewer.</source>
      <translation>Gemeinsame Ziehungen sind auf {limit} Polygone begrenzt, es sind aber {count}. Wählen Sie weniger aus.</translation>
    </message>
    <message>
      <source>Joint draws cannot follow {count} receipts in so many polygons. Join them into larger lots, or select fewer polygons.</source>
      <translation>Gemeinsame Ziehungen können {count} Abfuhrmengen bei so vielen Polygonen nicht folgen. Fassen Sie sie zu größeren Losen zusammen, oder wählen Sie weniger Polygone.</translation>
    </message>
    <message>
      <source>Keep the earlier results</source>
      <translation>Frühere Ergebnisse behalten</translation>
    </message>
    <message>
      <source>Keep the result</source>
      <translation>Ergebnis behalten</translation>
    </message>
    <message>
      <source>Kernel</source>
      <translation>Korrelationsfunktion</translation>
    </message>
    <message>
      <source>Laasasenaho (Finland)</source>
      <translation>Laasasenaho (Finnland)</translation>
    </message>
    <message>
      <source>Larch</source>
      <translation>Lärche</translation>
    </message>
    <message>
      <source>Large polygons (over {area} ha)</source>
      <translation>Große Polygone (über {area} ha)</translation>
    </message>
    <message>
      <source>Latitude</source>
      <translation>Breite</translation>
    </message>
    <message>
      <source>Layer “{name}”: {problem}</source>
      <translation>Layer „{name}“: {problem}</translation>
    </message>
    <message>
      <source>Layout template of the statements (if empty, the one set in the dialog)</source>
      <translation>Layoutvorlage der Schadensnachweise (wenn leer, die im Dialog festgelegte)</translation>
    </message>
    <message>
      <source>Layout templates (*.qpt)</source>
      <translation>Layoutvorlagen (*.qpt)</translation>
    </message>
    <message>
      <source>Least</source>
      <translation>Minimum</translation>
    </message>
    <message>
      <source>Least area of a blowdown or a hole (m²)</source>
      <translation>Mindestfläche eines Windwurfs oder einer Lücke (m²)</translation>
    </message>
    <message>
      <source>Least drop in height (m)</source>
      <translation>Mindestverlust an Höhe (m)</translation>
    </message>
    <message>
      <source>Least mean height</source>
      <translation>Mittlere Mindesthöhe</translation>
    </message>
    <message>
      <source>Least mean height (m), if not that of the lowest plot</source>
      <translation>Mittlere Mindesthöhe (m), falls nicht die der niedrigsten Probefläche</translation>
    </message>
    <message>
      <source>Leave out the plots, to pass it on</source>
      <translation>Ohne Probeflächen, zum Weitergeben</translation>
    </message>
    <message>
      <source>Leaves out some plots at a time, fits the model to the rest and predicts them. About 95% of the plots should lie within their 95% interval.
Folds are random, or come from a field. Use a field where the plots lie in clusters, since random folds then flatter the model.
RMSPE is the root mean squared error, MPE the median absolute error, and CRPS a score of the whole predicted distribution. For all three, lower is better.</source>
      <translation>Lässt jeweils einige Probeflächen aus, passt das Modell an die übrigen an und sagt sie vorher. Etwa 95 % der Probeflächen sollten in ihrem 95-%-Intervall liegen.
Die Teilmengen sind zufällig oder kommen aus einem Feld. Verwenden Sie ein Feld, wenn die Probeflächen in Trakten liegen, denn zufällige Teilmengen schmeicheln dann dem Modell.
RMSPE ist die Wurzel des mittleren quadratischen Fehlers, MPE der Median des absoluten Fehlers und CRPS ein Maß für die ganze vorhergesagte Verteilung. Bei allen dreien ist weniger besser.</translation>
    </message>
    <message>
      <source>Left out (ha)</source>
      <translation>Ausgelassen (ha)</translation>
    </message>
    <message>
      <source>Letterhead and wording</source>
      <translation>Briefkopf und Wortlaut</translation>
    </message>
    <message>
      <source>Lime</source>
      <translation>Linde</translation>
    </message>
    <message>
      <source>Line {line} of “{path}” opens a quotation mark that is not closed. Correct it.</source>
      <translation>Zeile {line} von „{path}“ öffnet ein Anführungszeichen, das nicht geschlossen wird. Korrigieren Sie es.</translation>
    </message>
    <message>
      <source>Load book</source>
      <translation>Fuhrenbuch</translation>
    </message>
    <message>
      <source>Loads: the date</source>
      <translation>Fuhren: das Datum</translation>
    </message>
    <message>
      <source>Loads: the harvested volume</source>
      <translation>Fuhren: die Erntemenge</translation>
    </message>
    <message>
      <source>Loads: the lot, or the polygon's name (by position if empty)</source>
      <translation>Fuhren: das Los oder der Name des Polygons (wenn leer, nach der Lage)</translation>
    </message>
    <message>
      <source>Loads: the ticket's number</source>
      <translation>Fuhren: die Lieferscheinnummer</translation>
    </message>
    <message>
      <source>Logs under bark (harvest factor 0.8)</source>
      <translation>Erntefestmeter o. R. (Erntefaktor 0,8)</translation>
    </message>
    <message>
      <source>Longitude</source>
      <translation>Länge</translation>
    </message>
    <message>
      <source>Loss</source>
      <translation>Schadholz</translation>
    </message>
    <message>
      <source>Loss ({unit})</source>
      <translation>Menge ({unit})</translation>
    </message>
    <message>
      <source>Loss by Block</source>
      <translation>Schadholz nach Block</translation>
    </message>
    <message>
      <source>Loss by parcel</source>
      <translation>Schadholz je Grundstück</translation>
    </message>
    <message>
      <source>Loss by polygon</source>
      <translation>Schadholz je Polygon</translation>
    </message>
    <message>
      <source>Loss per hectare</source>
      <translation>Schadholz je Hektar</translation>
    </message>
    <message>
      <source>Loss per hectare by Block</source>
      <translation>Schadholz je Hektar nach Block</translation>
    </message>
    <message>
      <source>Loss per polygon</source>
      <translation>Schadholz je Polygon</translation>
    </message>
    <message>
      <source>Lot</source>
      <translation>Los</translation>
    </message>
    <message>
      <source>Lot of a blowdown</source>
      <translation>Los des Windwurfs</translation>
    </message>
    <message>
      <source>Lot of a load</source>
      <translation>Los der Fuhre</translation>
    </message>
    <message>
      <source>Lots</source>
      <translation>Lose</translation>
    </message>
    <message>
      <source>Lots: polygons that share their loads or a receipt</source>
      <translation>Lose: Polygone mit gemeinsamen Fuhren oder gemeinsamer Abfuhrmenge</translation>
    </message>
    <message>
      <source>Lower {level}% bound</source>
      <translation>Untere {level}-%-Grenze</translation>
    </message>
    <message>
      <source>Made with Blowdown {version}, from these inputs and settings.</source>
      <translation>Erstellt mit Blowdown {version}, aus diesen Eingaben und Einstellungen.</translation>
    </message>
    <message>
      <source>Make an example storm</source>
      <translation>Beispielsturm erzeugen</translation>
    </message>
    <message>
      <source>Make canopy heights from point clouds</source>
      <translation>Kronenhöhen aus Punktwolken erzeugen</translation>
    </message>
    <message>
      <source>Makes one raster of a folder of GeoTIFF, ASCII grid or XYZ tiles, or of LAS or LAZ point clouds</source>
      <translation>Erzeugt ein Raster aus einem Ordner mit GeoTIFF-, ASCII-Grid- oder XYZ-Kacheln oder mit LAS- oder LAZ-Punktwolken</translation>
    </message>
    <message>
      <source>Makes one raster of all GeoTIFF, ASCII grid and gridded XYZ tiles in a folder and its subfolders. Keep surface and terrain tiles in folders of their own.
The result is a virtual raster: it copies no cells, so the tiles must stay in place.</source>
      <translation>Macht ein Raster aus allen GeoTIFF-, ASCII-Grid- und gerasterten XYZ-Kacheln in einem Ordner und seinen Unterordnern. Halten Sie Oberflächen- und Geländekacheln in eigenen Ordnern.
Das Ergebnis ist ein virtuelles Raster: Es kopiert keine Zellen, die Kacheln müssen also an ihrem Ort bleiben.</translation>
    </message>
    <message>
      <source>Makes one raster of all LAS, LAZ and COPC files in a folder and its subfolders. Each cell has its highest point above the ground. Noise is dropped.
The ground must be classified, unless the heights are above it already. A cell should hold four points or more. It needs the PDAL of QGIS's standalone installers.</source>
      <translation>Erzeugt ein Raster aus allen LAS-, LAZ- und COPC-Dateien eines Ordners und seiner Unterordner. Jede Zelle erhält ihren höchsten Punkt über dem Boden. Rauschen wird verworfen.
Der Boden muss klassifiziert sein, sofern die Höhen nicht schon über ihm liegen. Eine Zelle sollte mindestens vier Punkte enthalten. Es braucht das PDAL der eigenständigen QGIS-Installationsprogramme.</translation>
    </message>
    <message>
      <source>Makes up a storm to try Blowdown on: canopy heights before and after it, field plots, blowdowns with their true loss, and parcels with owners. The heights also come as a surface and a terrain model, and the plots as a tree list. A load book tells of four finished lots and two started ones. For the first days there are a stand map, and ten of the plots.
Files that are already in the folder are never overwritten.</source>
      <translation>Erfindet einen Sturm, um Blowdown auszuprobieren: Kronenhöhen davor und danach, Probeflächen, Windwürfe mit ihrem wahren Schadholz und Parzellen mit Eigentümern. Die Höhen gibt es auch als Oberflächen- und Geländemodell, die Probeflächen als Baumliste. Ein Fuhrenbuch berichtet von vier fertigen und zwei begonnenen Losen. Für die ersten Tage gibt es eine Bestandeskarte und zehn der Probeflächen.
Dateien, die schon im Ordner liegen, werden nie überschrieben.</translation>
    </message>
    <message>
      <source>Making an example storm</source>
      <translation>Beispielsturm wird erzeugt</translation>
    </message>
    <message>
      <source>Many heights are over {height} m. If they are decimetres or centimetres, choose that unit; if they are surface models, choose the terrain model.</source>
      <translation>Viele Höhen liegen über {height} m. Sind es Dezimeter oder Zentimeter, wählen Sie diese Einheit; sind es Oberflächenmodelle, wählen Sie das Geländemodell.</translation>
    </message>
    <message>
      <source>Map the growing stock</source>
      <translation>Vorrat kartieren</translation>
    </message>
    <message>
      <source>Maple</source>
      <translation>Ahorn</translation>
    </message>
    <message>
      <source>Maps</source>
      <translation>Karten</translation>
    </message>
    <message>
      <source>Mark as finished</source>
      <translation>Als fertig markieren</translation>
    </message>
    <message>
      <source>Mark the selected polygons as finished</source>
      <translation>Gewählte Polygone als fertig markieren</translation>
    </message>
    <message>
      <source>Matérn 3/2</source>
      <translation>Matérn 3/2</translation>
    </message>
    <message>
      <source>May be off as a whole by</source>
      <translation>Möglicher Gesamtfehler</translation>
    </message>
    <message>
      <source>Mean</source>
      <translation>Mittelwert</translation>
    </message>
    <message>
      <source>Mean canopy height (m)</source>
      <translation>Mittlere Kronenhöhe (m)</translation>
    </message>
    <message>
      <source>Mean height</source>
      <translation>Mittlere Höhe</translation>
    </message>
    <message>
      <source>Measured ({unit}/ha)</source>
      <translation>Gemessen ({unit}/ha)</translation>
    </message>
    <message>
      <source>Median</source>
      <translation>Median</translation>
    </message>
    <message>
      <source>Median absolute error ({unit}/ha)</source>
      <translation>Median des absoluten Fehlers ({unit}/ha)</translation>
    </message>
    <message>
      <source>Medians and interval widths</source>
      <translation>Mediane und Intervallbreiten</translation>
    </message>
    <message>
      <source>Method</source>
      <translation>Methode</translation>
    </message>
    <message>
      <source>Metres</source>
      <translation>Meter</translation>
    </message>
    <message>
      <source>Model file</source>
      <translation>Modelldatei</translation>
    </message>
    <message>
      <source>More</source>
      <translation>Mehr</translation>
    </message>
    <message>
      <source>More field plots would narrow the interval most.</source>
      <translation>Weitere Probeflächen würden das Intervall am meisten verengen.</translation>
    </message>
    <message>
      <source>More ground gained height than lost it. Check that the two rasters are not swapped.</source>
      <translation>Mehr Fläche hat an Höhe gewonnen als verloren. Prüfen Sie, ob die beiden Raster vertauscht sind.</translation>
    </message>
    <message>
      <source>More of the canopy rose by the least drop than fell by it. Check that the rasters before and after the storm are not swapped.</source>
      <translation>Das Kronendach ist auf mehr Fläche um den Mindestverlust gestiegen als gesunken. Prüfen Sie, ob die Raster vor und nach dem Sturm vertauscht sind.</translation>
    </message>
    <message>
      <source>More plots would hardly help: most of the interval comes from the damage shares, the growth and the shared error.</source>
      <translation>Weitere Probeflächen würden kaum helfen: Das Intervall kommt vor allem von den Schadanteilen, dem Zuwachs und dem gemeinsamen Fehler.</translation>
    </message>
    <message>
      <source>More receipts, more exact ones or more plots would narrow the interval most.</source>
      <translation>Weitere oder genauere Abfuhrmengen oder weitere Probeflächen würden das Intervall am meisten verengen.</translation>
    </message>
    <message>
      <source>Mosaic</source>
      <translation>Mosaik</translation>
    </message>
    <message>
      <source>Most heights are above 80. Give the trees' heights in metres, or choose their unit. The list seems to hold {units}.</source>
      <translation>Die meisten Höhen liegen über 80. Geben Sie die Baumhöhen in Metern an, oder wählen Sie ihre Einheit. Die Liste enthält anscheinend {units}.</translation>
    </message>
    <message>
      <source>Most of the blowdown area (height {height}) is unlike any plot ({low} to {high}), so its volume is extrapolated. Check the raster's units, or add such plots.</source>
      <translation>Der größte Teil der Windwurffläche (Höhe {height}) gleicht keiner Probefläche ({low} bis {high}); sein Vorrat ist daher extrapoliert. Prüfen Sie die Einheit des Rasters, oder ergänzen Sie solche Probeflächen.</translation>
    </message>
    <message>
      <source>Most of the blowdown area lies {distance} km or more from the plots. The intervals hold only if the forest there is like theirs. Measure some plots there, or enter a shared error: 25% is the advice for a borrowed model.</source>
      <translation>Der größte Teil der Windwurffläche liegt {distance} km oder mehr von den Probeflächen entfernt. Die Intervalle gelten nur, wenn der Wald dort ihrem gleicht. Nehmen Sie dort Probeflächen auf, oder geben Sie einen gemeinsamen Fehler an: Für ein geliehenes Modell sind 25 % ratsam.</translation>
    </message>
    <message>
      <source>Most trees seem to occur again on their plot, with slightly different diameters. The list seems to hold several visits, which were added up. Add a field with each row's year, or filter the layer to one visit.</source>
      <translation>Die meisten Bäume scheinen auf ihrer Probefläche nochmals vorzukommen, mit etwas anderem Durchmesser. Die Liste enthält anscheinend mehrere Aufnahmen, die zusammengezählt wurden. Ergänzen Sie ein Feld mit dem Jahr jeder Zeile, oder filtern Sie den Layer auf eine Aufnahme.</translation>
    </message>
    <message>
      <source>Name</source>
      <translation>Name</translation>
    </message>
    <message>
      <source>Names of the blowdowns, for messages and papers</source>
      <translation>Namen der Windwürfe, für Meldungen und Unterlagen</translation>
    </message>
    <message>
      <source>New plots with a volume: {new}. Not visited: {blank}. Earlier plots that are kept: {kept}.</source>
      <translation>Neue Probeflächen mit Vorrat: {new}. Nicht aufgenommen: {blank}. Frühere, die bleiben: {kept}.</translation>
    </message>
    <message>
      <source>New plots without a date count as from {year}.</source>
      <translation>Für neue Probeflächen ohne Datum gilt das Jahr {year}.</translation>
    </message>
    <message>
      <source>No blowdown has an owner, so there are no statements. Check the owners' field.</source>
      <translation>Kein Windwurf hat einen Eigentümer, daher gibt es keine Schadensnachweise. Prüfen Sie das Feld der Eigentümer.</translation>
    </message>
    <message>
      <source>No blowdown lies on any of its parcels. Check the layer and its CRS.</source>
      <translation>Auf keinem seiner Grundstücke liegt ein Windwurf. Prüfen Sie den Layer und sein KBS.</translation>
    </message>
    <message>
      <source>No blowdowns were found. Check that the two rasters are not swapped, that their CRS is in metres, and the least drop and area.</source>
      <translation>Es wurden keine Windwürfe gefunden. Prüfen Sie, ob die beiden Raster vertauscht sind, ob ihr KBS in Metern ist, sowie Mindestverlust und Mindestfläche.</translation>
    </message>
    <message>
      <source>No cell around the blowdowns is near the ground: the lowest are {height} high, which shifts every figure. If the raster is a surface model, choose its terrain model too, and check that both use the same height system.</source>
      <translation>Keine Zelle um die Windwurfflächen liegt nahe am Boden: Die niedrigsten sind {height} hoch, was alle Werte verschiebt. Ist das Raster ein Oberflächenmodell, wählen Sie auch sein Geländemodell, und prüfen Sie, ob beide dasselbe Höhensystem verwenden.</translation>
    </message>
    <message>
      <source>No cell around the plots is near the ground: the lowest are {height} high. If the raster is a surface model, choose its terrain model too.</source>
      <translation>Keine Zelle um die Probeflächen liegt nahe am Boden: Die niedrigsten sind {height} hoch. Ist das Raster ein Oberflächenmodell, wählen Sie auch sein Geländemodell.</translation>
    </message>
    <message>
      <source>No forest grows that much. Check the years and the rate, under “What fell”.</source>
      <translation>So stark wächst kein Wald. Prüfen Sie die Jahre und den Zuwachs unter „Was gefallen ist“.</translation>
    </message>
    <message>
      <source>No harvest factor was given, so the prices were applied to all the standing volume. If they are for logs under bark, the value is a quarter too high: enter a harvest factor of about 0.8, or else 1.</source>
      <translation>Es wurde kein Erntefaktor angegeben; die Preise gelten daher für das ganze Vorratsvolumen. Sind es Preise je Erntefestmeter ohne Rinde, ist der Wert um ein Viertel zu hoch: Geben Sie einen Erntefaktor von etwa 0,8 ein, sonst 1.</translation>
    </message>
    <message>
      <source>No harvest factor was given, so the receipts were taken as standing volume. If they are logs under bark, the loss is up to a fifth too low: enter a harvest factor of about 0.8, or else 1.</source>
      <translation>Es wurde kein Erntefaktor angegeben; die Abfuhrmengen gelten daher als Vorratsvolumen. Sind es Erntefestmeter ohne Rinde, ist das Schadholz um bis zu ein Fünftel zu niedrig: Geben Sie einen Erntefaktor von etwa 0,8 ein, sonst 1.</translation>
    </message>
    <message>
      <source>No layer has a CRS, so all coordinates were read as metres.</source>
      <translation>Kein Layer hat ein KBS; alle Koordinaten wurden daher als Meter gelesen.</translation>
    </message>
    <message>
      <source>No more plots are needed: the total is at ±{now}% already.</source>
      <translation>Weitere Probeflächen sind nicht nötig: Die Gesamtmenge liegt schon bei ±{now} %.</translation>
    </message>
    <message>
      <source>No number of plots will give ±{goal}%: the fallen stands' own variation, damage ranges, growth and a shared error leave at least ±{least}%.</source>
      <translation>Keine Zahl von Probeflächen ergibt ±{goal} %: Die Streuung der geworfenen Bestände, Schadspannen, Zuwachs und ein gemeinsamer Fehler lassen mindestens ±{least} %.</translation>
    </message>
    <message>
      <source>No number of plots will give ±{goal}%: there is room for {count}, which would give ±{best}%.</source>
      <translation>Keine Anzahl von Probeflächen ergibt ±{goal} %: Es ist Platz für {count}, und sie ergäben ±{best} %.</translation>
    </message>
    <message>
      <source>No patch of {area} m² or more lost {drop} m of height.</source>
      <translation>Keine Fläche von {area} m² oder mehr hat {drop} m an Höhe verloren.</translation>
    </message>
    <message>
      <source>No plot can be used.</source>
      <translation>Keine Probefläche ist brauchbar.</translation>
    </message>
    <message>
      <source>No plots lie in these regions: {names}. The plots' regions are {known}. Correct the region, join it to a neighbour, or use one slope for all.</source>
      <translation>In diesen Regionen liegen keine Probeflächen: {names}. Die Regionen der Probeflächen sind {known}. Korrigieren Sie die Region, legen Sie sie mit einer Nachbarregion zusammen, oder verwenden Sie eine Steigung für alle.</translation>
    </message>
    <message>
      <source>No plots with trees lie in these regions: {names}. Join each to a neighbour, or use one slope for all.</source>
      <translation>In diesen Regionen liegen keine bestockten Probeflächen: {names}. Legen Sie jede mit einer Nachbarregion zusammen, oder verwenden Sie eine Steigung für alle.</translation>
    </message>
    <message>
      <source>No polygon has raster data on at least half its area. Check that the polygons' CRS is right and that the raster covers them.</source>
      <translation>Kein Polygon hat auf mindestens der Hälfte seiner Fläche Rasterdaten. Prüfen Sie, ob das KBS der Polygone stimmt und das Raster sie abdeckt.</translation>
    </message>
    <message>
      <source>No stand can be used.</source>
      <translation>Kein Bestand ist verwendbar.</translation>
    </message>
    <message>
      <source>No tree belongs to any of the plots. The trees name {theirs}; the plots are {names}. Choose the two fields that hold the same ids.</source>
      <translation>Kein Baum gehört zu einer der Probeflächen. Die Bäume nennen {theirs}; die Probeflächen heißen {names}. Wählen Sie die beiden Felder mit denselben Kennungen.</translation>
    </message>
    <message>
      <source>No tree has a diameter.</source>
      <translation>Kein Baum hat einen Durchmesser.</translation>
    </message>
    <message>
      <source>No tree is between {below} and {above} cm thick. The thicker ones seem to have girths in place of diameters. If so, divide them by π.</source>
      <translation>Kein Baum ist zwischen {below} und {above} cm stark. Bei den stärkeren scheint der Umfang statt des Durchmessers zu stehen. Teilen Sie ihn dann durch π.</translation>
    </message>
    <message>
      <source>No year lies within {most} years of the storm. Choose a field of years, such as 2021, or of dates, and check the storm's year.</source>
      <translation>Kein Jahr liegt innerhalb von {most} Jahren um den Sturm. Wählen Sie ein Feld mit Jahren wie 2021 oder mit Datumsangaben, und prüfen Sie das Jahr des Sturms.</translation>
    </message>
    <message>
      <source>Northing or latitude</source>
      <translation>Hochwert oder Breite</translation>
    </message>
    <message>
      <source>Note</source>
      <translation>Anmerkung</translation>
    </message>
    <message>
      <source>Notes ({count})</source>
      <translation>Hinweise ({count})</translation>
    </message>
    <message>
      <source>Nothing is selected. Select features, or use the whole layer.</source>
      <translation>Es ist nichts ausgewählt. Wählen Sie Objekte aus, oder verwenden Sie den ganzen Layer.</translation>
    </message>
    <message>
      <source>Number</source>
      <translation>Anzahl</translation>
    </message>
    <message>
      <source>Number of folds (0 to leave out one plot at a time)</source>
      <translation>Anzahl der Teilmengen (0: je eine Probefläche auslassen)</translation>
    </message>
    <message>
      <source>Number of joint draws</source>
      <translation>Anzahl gemeinsamer Ziehungen</translation>
    </message>
    <message>
      <source>Number of new plots</source>
      <translation>Anzahl neuer Probeflächen</translation>
    </message>
    <message>
      <source>Oak</source>
      <translation>Eiche</translation>
    </message>
    <message>
      <source>Of it spruce ({unit})</source>
      <translation>Davon Fichte ({unit})</translation>
    </message>
    <message>
      <source>Of the {count} stands, {used} were used: those with the most fallen area, and others of all heights.</source>
      <translation>Von den {count} Beständen wurden {used} verwendet: die mit der größten Wurffläche und weitere aller Höhen.</translation>
    </message>
    <message>
      <source>On Windows, a name cannot end in a dot or a space, or hold any of {signs}.</source>
      <translation>Unter Windows darf ein Name nicht mit einem Punkt oder Leerzeichen enden und keines der Zeichen {signs} enthalten.</translation>
    </message>
    <message>
      <source>One of the run's layers is missing, or cannot be opened.</source>
      <translation>Ein Layer der Berechnung fehlt oder lässt sich nicht öffnen.</translation>
    </message>
    <message>
      <source>Only field plots can test a model: a stand map's bias would go unseen.</source>
      <translation>Nur Probeflächen können ein Modell prüfen: Die Verzerrung einer Bestandeskarte bliebe unbemerkt.</translation>
    </message>
    <message>
      <source>Only the loads of finished lots correct the estimate</source>
      <translation>Nur die Fuhren fertiger Lose korrigieren die Schätzung</translation>
    </message>
    <message>
      <source>Only the new plots are chosen, without the earlier ones.</source>
      <translation>Gewählt sind nur die neuen Probeflächen, ohne die früheren.</translation>
    </message>
    <message>
      <source>Only the sheet “{first}” of “{name}” was read, but the same fields are in: {names}. If the list goes on there, choose to read all sheets.</source>
      <translation>Von „{name}“ wurde nur das Blatt „{first}“ gelesen, doch dieselben Felder stehen auch in: {names}. Geht die Liste dort weiter, wählen Sie „Alle Blätter lesen“.</translation>
    </message>
    <message>
      <source>Only within (optional)</source>
      <translation>Nur innerhalb von (optional)</translation>
    </message>
    <message>
      <source>Only {count} plots or stands are split into {names}, so these species were left out.</source>
      <translation>Nur {count} Probeflächen oder Bestände sind in {names} aufgeteilt, daher wurden diese Baumarten ausgelassen.</translation>
    </message>
    <message>
      <source>Only {found} of the {count} features of “{name}” could be read. Run again, and check that its file is whole.</source>
      <translation>Nur {found} der {count} Objekte von „{name}“ konnten gelesen werden. Starten Sie erneut, und prüfen Sie, ob die Datei vollständig ist.</translation>
    </message>
    <message>
      <source>Only {found} of the {count} rows arrived. Check that the disk has room, or choose a GeoPackage.</source>
      <translation>Nur {found} der {count} Zeilen sind angekommen. Prüfen Sie, ob auf dem Datenträger Platz ist, oder wählen Sie ein GeoPackage.</translation>
    </message>
    <message>
      <source>Only “{first}” was read from “{path}”, which has more layers or folders: {names}. If they hold blowdowns too, merge them first.</source>
      <translation>Aus „{path}“ wurde nur „{first}“ gelesen; die Datei hat weitere Layer oder Ordner: {names}. Enthalten auch sie Windwürfe, führen Sie sie zuerst zusammen.</translation>
    </message>
    <message>
      <source>Opens a spreadsheet of plots, a tree list, a stand map or a saved model</source>
      <translation>Öffnet eine Tabelle mit Probeflächen, eine Baumliste, eine Bestandeskarte oder ein gespeichertes Modell</translation>
    </message>
    <message>
      <source>Open…</source>
      <translation>Öffnen…</translation>
    </message>
    <message>
      <source>Or a field of receipts</source>
      <translation>Oder Feld der Abfuhrmengen</translation>
    </message>
    <message>
      <source>Or choose another design.</source>
      <translation>Oder wählen Sie ein anderes Verfahren.</translation>
    </message>
    <message>
      <source>Or choose other folds.</source>
      <translation>Oder wählen Sie andere Teilmengen.</translation>
    </message>
    <message>
      <source>Orange polygons are still lying, yellow ones are started, and blue ones hauled.</source>
      <translation>Orange Polygone liegen noch, gelbe sind begonnen, blaue abgefahren.</translation>
    </message>
    <message>
      <source>Other</source>
      <translation>Sonstige</translation>
    </message>
    <message>
      <source>Other broadleaf</source>
      <translation>Sonstiges Laubholz</translation>
    </message>
    <message>
      <source>Other conifer</source>
      <translation>Sonstiges Nadelholz</translation>
    </message>
    <message>
      <source>Out of date: the polygons or their results have changed since these totals were made. Run again, and make a new layout.</source>
      <translation>Veraltet: Die Polygone oder ihre Ergebnisse haben sich seit diesen Summen geändert. Rechnen Sie erneut, und erstellen Sie ein neues Layout.</translation>
    </message>
    <message>
      <source>Out of date: the polygons, the loads or the results have changed. Run again.</source>
      <translation>Veraltet: Die Polygone, die Fuhren oder die Ergebnisse haben sich geändert. Starten Sie erneut.</translation>
    </message>
    <message>
      <source>Outlines the ground whose canopy is lower after the storm than before it. The choices under “Heights and plots” apply to both rasters.</source>
      <translation>Umreißt die Flächen, deren Kronendach nach dem Sturm niedriger ist als davor. Die Angaben unter „Höhen und Probeflächen“ gelten für beide Raster.</translation>
    </message>
    <message>
      <source>Outlines the ground whose canopy is lower after the storm than before it. The two rasters may have any size, grid and CRS.
The area depends much on the least drop, and the log says how much. Scattered damage is missed, and a felling looks just like a storm.</source>
      <translation>Umreißt die Flächen, deren Kronendach nach dem Sturm niedriger ist als davor. Größe, Gitter und KBS der beiden Raster sind beliebig.
Die Fläche hängt stark vom kleinsten Höhenverlust ab; das Protokoll sagt, wie stark. Streuschäden werden übersehen, und ein Hieb sieht aus wie ein Sturm.</translation>
    </message>
    <message>
      <source>Output</source>
      <translation>Ausgabe</translation>
    </message>
    <message>
      <source>Overwrite these fields</source>
      <translation>Diese Felder überschreiben</translation>
    </message>
    <message>
      <source>Owner</source>
      <translation>Eigentümer</translation>
    </message>
    <message>
      <source>Owners and totals</source>
      <translation>Eigentümer und Summen</translation>
    </message>
    <message>
      <source>PDF files (*.pdf)</source>
      <translation>PDF-Dateien (*.pdf)</translation>
    </message>
    <message>
      <source>Page {page} of {pages}</source>
      <translation>Seite {page} von {pages}</translation>
    </message>
    <message>
      <source>Parameter</source>
      <translation>Parameter</translation>
    </message>
    <message>
      <source>Parameters</source>
      <translation>Parameter</translation>
    </message>
    <message>
      <source>Parcel</source>
      <translation>Grundstück</translation>
    </message>
    <message>
      <source>Parcel area (ha)</source>
      <translation>Gesamtfläche (ha)</translation>
    </message>
    <message>
      <source>Parcel number</source>
      <translation>Grundstücksnummer</translation>
    </message>
    <message>
      <source>Parcel {name} has the share “{value}”. Write it as 1/3, 0.25 or 25 %.</source>
      <translation>Grundstück {name} hat den Anteil „{value}“. Schreiben Sie ihn als 1/3, 0,25 oder 25 %.</translation>
    </message>
    <message>
      <source>Parcels</source>
      <translation>Grundstücke</translation>
    </message>
    <message>
      <source>Parcels, for totals by owner</source>
      <translation>Grundstücke, für Summen je Eigentümer</translation>
    </message>
    <message>
      <source>Parcels: a co-owner's share, such as 1/3, 0.25 or 25 %</source>
      <translation>Grundstücke: der Miteigentumsanteil, etwa 1/3, 0,25 oder 25 %</translation>
    </message>
    <message>
      <source>Parcels: the owner</source>
      <translation>Grundstücke: der Eigentümer</translation>
    </message>
    <message>
      <source>Parcels: the owner's address</source>
      <translation>Grundstücke: die Anschrift des Eigentümers</translation>
    </message>
    <message>
      <source>Parcels: the parcel's number</source>
      <translation>Grundstücke: die Grundstücksnummer</translation>
    </message>
    <message>
      <source>Part of the loss ({unit})</source>
      <translation>Teil des Schadholzes ({unit})</translation>
    </message>
    <message>
      <source>Part of the value ({unit})</source>
      <translation>Teil des Werts ({unit})</translation>
    </message>
    <message>
      <source>Percent that fell, by class</source>
      <translation>Gefallen je Klasse (%)</translation>
    </message>
    <message>
      <source>Pieces</source>
      <translation>Teilflächen</translation>
    </message>
    <message>
      <source>Pine</source>
      <translation>Kiefer</translation>
    </message>
    <message>
      <source>Place, date and signature</source>
      <translation>Ort, Datum und Unterschrift</translation>
    </message>
    <message>
      <source>Plain regression on height</source>
      <translation>Einfache Regression auf die Höhe</translation>
    </message>
    <message>
      <source>Plan</source>
      <translation>Planen</translation>
    </message>
    <message>
      <source>Plan at least one plot, with a radius above zero.</source>
      <translation>Planen Sie mindestens eine Probefläche, mit einem Radius über null.</translation>
    </message>
    <message>
      <source>Plan more plots</source>
      <translation>Weitere Probeflächen planen</translation>
    </message>
    <message>
      <source>Plan more plots…</source>
      <translation>Weitere Probeflächen planen…</translation>
    </message>
    <message>
      <source>Planned plots</source>
      <translation>Geplante Probeflächen</translation>
    </message>
    <message>
      <source>Planning more plots</source>
      <translation>Weitere Probeflächen werden geplant</translation>
    </message>
    <message>
      <source>Please read the warnings.</source>
      <translation>Bitte lesen Sie die Warnungen.</translation>
    </message>
    <message>
      <source>Plot</source>
      <translation>Probefläche</translation>
    </message>
    <message>
      <source>Plot radius</source>
      <translation>Probekreisradius</translation>
    </message>
    <message>
      <source>Plot radius (m)</source>
      <translation>Probekreisradius (m)</translation>
    </message>
    <message>
      <source>Plot volumes</source>
      <translation>Vorräte der Probeflächen</translation>
    </message>
    <message>
      <source>Plot volumes from a tree list</source>
      <translation>Vorräte der Probeflächen aus einer Baumliste</translation>
    </message>
    <message>
      <source>Plot {name}</source>
      <translation>Probefläche {name}</translation>
    </message>
    <message>
      <source>Plot {name} lies far from the earlier plots. Check its coordinates.</source>
      <translation>Probefläche {name} liegt weit von den früheren entfernt. Prüfen Sie ihre Koordinaten.</translation>
    </message>
    <message>
      <source>Plots</source>
      <translation>Probeflächen</translation>
    </message>
    <message>
      <source>Plots and raster</source>
      <translation>Probeflächen und Raster</translation>
    </message>
    <message>
      <source>Plots that the model had not seen</source>
      <translation>Probeflächen, die das Modell nicht kannte</translation>
    </message>
    <message>
      <source>Plots to take</source>
      <translation>Zu messende Probeflächen</translation>
    </message>
    <message>
      <source>Plots within their 95% interval</source>
      <translation>Probeflächen in ihrem 95-%-Intervall</translation>
    </message>
    <message>
      <source>Plots' id</source>
      <translation>Kennung der Probeflächen</translation>
    </message>
    <message>
      <source>Plots' regions</source>
      <translation>Regionen der Probeflächen</translation>
    </message>
    <message>
      <source>Plots' regions, for a height slope each</source>
      <translation>Regionen der Probeflächen, für je eine Höhensteigung</translation>
    </message>
    <message>
      <source>Plots' spatial effects</source>
      <translation>Räumliche Effekte der Probeflächen</translation>
    </message>
    <message>
      <source>Plots, raster and receipts</source>
      <translation>Probeflächen, Raster und Abfuhrmengen</translation>
    </message>
    <message>
      <source>Plots: the year or date of the measurement</source>
      <translation>Probeflächen: Jahr oder Datum der Aufnahme</translation>
    </message>
    <message>
      <source>Point clouds need PDAL, which this QGIS lacks. The standalone installers for Windows and macOS at qgis.org have it. In OSGeo4W or conda-forge, install the package “pdal”.</source>
      <translation>Punktwolken brauchen PDAL, das diesem QGIS fehlt. Die eigenständigen Installationsprogramme für Windows und macOS auf qgis.org enthalten es. In OSGeo4W oder conda-forge installieren Sie das Paket „pdal“.</translation>
    </message>
    <message>
      <source>Point clouds: {count}, with {density} points in a cell of {size} m. Heights depend on the cell size, so keep it for all rasters of one model.</source>
      <translation>Punktwolken: {count}, mit {density} Punkten in einer Zelle von {size} m. Die Höhen hängen von der Zellgröße ab; behalten Sie sie für alle Raster eines Modells bei.</translation>
    </message>
    <message>
      <source>Points are medians. Horizontal lines are the intervals by change of support, and vertical ones those by Block.</source>
      <translation>Punkte sind Mediane. Waagrechte Linien sind die Intervalle nach Change of Support, senkrechte die nach Block.</translation>
    </message>
    <message>
      <source>Points need a radius above zero, and these have none: {names}. Give the plot radius in metres, or a field that holds it.</source>
      <translation>Punkte brauchen einen Radius über null, und diese haben keinen: {names}. Geben Sie den Probekreisradius in Metern an, oder ein Feld, das ihn enthält.</translation>
    </message>
    <message>
      <source>Points, polygons, or a table with coordinates. A stand map can be picked here too.</source>
      <translation>Punkte, Polygone oder eine Tabelle mit Koordinaten. Auch eine Bestandeskarte lässt sich hier wählen.</translation>
    </message>
    <message>
      <source>Pollanschütz (Austria)</source>
      <translation>Pollanschütz (Österreich)</translation>
    </message>
    <message>
      <source>Polygon</source>
      <translation>Polygon</translation>
    </message>
    <message>
      <source>Polygon {name}</source>
      <translation>Polygon {name}</translation>
    </message>
    <message>
      <source>Polygon {name} ({area} ha) lies around the others, as the background of a polygonised mask does. If it is not fallen forest, the total is far too high: delete it.</source>
      <translation>Polygon {name} ({area} ha) umschließt die anderen, wie der Hintergrund einer vektorisierten Maske. Ist es kein geworfener Wald, ist die Summe viel zu hoch: Löschen Sie es.</translation>
    </message>
    <message>
      <source>Polygon {name} could not be cut by the parcels. Repair it.</source>
      <translation>Polygon {name} ließ sich nicht an den Grundstücken teilen. Reparieren Sie es.</translation>
    </message>
    <message>
      <source>Polygon {name} covers {count} raster cells, and the limit is {limit}. Check its outline, or use a coarser raster.</source>
      <translation>Polygon {name} bedeckt {count} Rasterzellen, die Grenze liegt bei {limit}. Prüfen Sie seinen Umriss, oder verwenden Sie ein gröberes Raster.</translation>
    </message>
    <message>
      <source>Polygon {name} has “{value}” where it is marked as finished. Write a date, x, yes or 1 there, or leave it empty while timber is still lying.</source>
      <translation>Polygon {name} hat „{value}“ als Markierung für fertig. Schreiben Sie dort ein Datum, x, ja oder 1, oder lassen Sie es leer, solange Holz liegt.</translation>
    </message>
    <message>
      <source>Polygons</source>
      <translation>Polygone</translation>
    </message>
    <message>
      <source>Polygons that are no longer finished: {count}.</source>
      <translation>Nicht mehr fertige Polygone: {count}.</translation>
    </message>
    <message>
      <source>Polygons that are now marked as finished: {count}.</source>
      <translation>Nun als fertig markierte Polygone: {count}.</translation>
    </message>
    <message>
      <source>Polygons with the same value are cleared and sold together</source>
      <translation>Polygone mit demselben Wert werden gemeinsam aufgearbeitet und verkauft</translation>
    </message>
    <message>
      <source>Pool rare ones</source>
      <translation>Seltene bündeln</translation>
    </message>
    <message>
      <source>Poplar</source>
      <translation>Pappel</translation>
    </message>
    <message>
      <source>Portable: without the plots, to pass it on</source>
      <translation>Übertragbar: ohne Probeflächen, zum Weitergeben</translation>
    </message>
    <message>
      <source>Predicted ({unit}/ha)</source>
      <translation>Vorhergesagt ({unit}/ha)</translation>
    </message>
    <message>
      <source>Predicted without receipts ({unit})</source>
      <translation>Vorhersage ohne Abfuhrmengen ({unit})</translation>
    </message>
    <message>
      <source>Prediction</source>
      <translation>Vorhersage</translation>
    </message>
    <message>
      <source>Predicts the volume per hectare in every square of a grid, from a saved model. Band 1 is the median, and band 2 the width of the credible interval.
Each cell is the estimate for that whole square, so larger cells have narrower intervals. Cells that are less than half covered by heights stay empty.</source>
      <translation>Sagt mit einem gespeicherten Modell den Vorrat je Hektar in jedem Quadrat eines Gitters vorher. Kanal 1 ist der Median, Kanal 2 die Breite des Kredibilitätsintervalls.
Jede Zelle ist die Schätzung für das ganze Quadrat; größere Zellen haben daher engere Intervalle. Zellen, die nicht einmal zur Hälfte Höhen haben, bleiben leer.</translation>
    </message>
    <message>
      <source>Prepare polygons</source>
      <translation>Polygone vorbereiten</translation>
    </message>
    <message>
      <source>Press the button again to take that back. Save the layer's edits to keep it.</source>
      <translation>Ein weiterer Klick nimmt das zurück. Speichern Sie die Änderungen des Layers, um es zu behalten.</translation>
    </message>
    <message>
      <source>Price per harvested unit</source>
      <translation>Preis je geernteter Einheit</translation>
    </message>
    <message>
      <source>Price per harvested unit: one number, or vol_spruce=85; vol_beech=60</source>
      <translation>Preis je geernteter Einheit: eine Zahl oder vol_spruce=85; vol_beech=60</translation>
    </message>
    <message>
      <source>Prices per {unit}: {prices}.</source>
      <translation>Preise je {unit}: {prices}.</translation>
    </message>
    <message>
      <source>Print layout</source>
      <translation>Drucklayout</translation>
    </message>
    <message>
      <source>Priors</source>
      <translation>Priors</translation>
    </message>
    <message>
      <source>Proposes the new field plots that most narrow the interval of the total loss, best first. They lie wholly in standing forest, clear of blowdowns, existing plots and each other.
Each point has its rank, and total_ciw: the expected width of the total's interval once it and those before it are measured. Save them as GPX to take them into the field, with the tally sheet, which “Plot volumes from a tree list” reads back as it is.</source>
      <translation>Schlägt die neuen Probeflächen vor, die das Intervall der Gesamtmenge am stärksten einengen, die beste zuerst. Sie liegen ganz im stehenden Wald und berühren weder Windwürfe noch vorhandene Probeflächen noch einander.
Jeder Punkt hat seinen Rang (rank) und total_ciw: die erwartete Intervallbreite der Gesamtmenge, sobald er und alle vor ihm gemessen sind. Speichern Sie die Punkte als GPX, um sie ins Gelände mitzunehmen. Das Aufnahmeblatt dazu liest „Vorräte der Probeflächen aus einer Baumliste“ so ein, wie es ist.</translation>
    </message>
    <message>
      <source>Published (Zhang et al. 2024)</source>
      <translation>Veröffentlicht (Zhang et al. 2024)</translation>
    </message>
    <message>
      <source>Put each kind into a folder of its own, or convert the odd ones.</source>
      <translation>Legen Sie jede Art in einen eigenen Ordner, oder wandeln Sie die abweichenden um.</translation>
    </message>
    <message>
      <source>Quantity</source>
      <translation>Größe</translation>
    </message>
    <message>
      <source>R-hat: {r_hat}; effective sample size: {size}; divergences: {divergences}.</source>
      <translation>R-hat: {r_hat}; effektiver Stichprobenumfang: {size}; Divergenzen: {divergences}.</translation>
    </message>
    <message>
      <source>Radius {radius} m, canopy {height} m</source>
      <translation>Radius {radius} m, Kronenhöhe {height} m</translation>
    </message>
    <message>
      <source>Range (m)</source>
      <translation>Reichweite (m)</translation>
    </message>
    <message>
      <source>Rank</source>
      <translation>Rang</translation>
    </message>
    <message>
      <source>Rasters that tell more of the volume than the heights do, such as the share of conifers</source>
      <translation>Raster, die mehr über den Vorrat sagen als die Höhen allein, etwa der Nadelholzanteil</translation>
    </message>
    <message>
      <source>Reachable ground, or your own land</source>
      <translation>Erreichbares Gelände oder Ihr eigener Grund</translation>
    </message>
    <message>
      <source>Read all its sheets</source>
      <translation>Alle seine Blätter lesen</translation>
    </message>
    <message>
      <source>Read all sheets</source>
      <translation>Alle Blätter lesen</translation>
    </message>
    <message>
      <source>Read all sheets that have the loads' fields</source>
      <translation>Alle Blätter lesen, die die Felder der Fuhren haben</translation>
    </message>
    <message>
      <source>Read all sheets that have the plots' fields</source>
      <translation>Alle Blätter mit den Feldern der Probeflächen lesen</translation>
    </message>
    <message>
      <source>Read all the plots' sheets</source>
      <translation>Alle Blätter der Probeflächen lesen</translation>
    </message>
    <message>
      <source>Read from the canopy</source>
      <translation>Aus dem Kronendach lesen</translation>
    </message>
    <message>
      <source>Reading the harvester files</source>
      <translation>Harvesterdateien lesen</translation>
    </message>
    <message>
      <source>Reading the model</source>
      <translation>Das Modell wird gelesen</translation>
    </message>
    <message>
      <source>Reads the .hpr files (StanForD 2010) in a folder and its subfolders, and gives a point per stem with its date, species and solid volume under and over bark. The result can be used as the loads.
A stem in several files counts once, and keeps its id when more files arrive. No person's name is taken from the files.</source>
      <translation>Liest die .hpr-Dateien (StanForD 2010) eines Ordners und seiner Unterordner und liefert je Stamm einen Punkt mit Datum, Baumart und Festmaß ohne und mit Rinde. Das Ergebnis lässt sich als Fuhren verwenden.
Ein Stamm in mehreren Dateien zählt einmal und behält seine Kennung, wenn weitere Dateien hinzukommen. Aus den Dateien wird kein Personenname übernommen.</translation>
    </message>
    <message>
      <source>Receipts against the prediction</source>
      <translation>Abfuhrmengen und Vorhersage</translation>
    </message>
    <message>
      <source>Receipts for finished lots ({count}) correct all figures; each may be off by up to {error}%.</source>
      <translation>Abfuhrmengen abgeschlossener Lose ({count}) korrigieren alle Zahlen; jede kann um bis zu {error} % abweichen.</translation>
    </message>
    <message>
      <source>Receipts for finished lots would narrow the interval most, or fresh plots with checked volumes.</source>
      <translation>Abfuhrmengen abgeschlossener Lose würden das Intervall am meisten verengen, oder frische Probeflächen mit geprüften Volumen.</translation>
    </message>
    <message>
      <source>Receipts: the harvested volume of finished polygons or lots</source>
      <translation>Abfuhrmengen: das Erntevolumen abgeschlossener Polygone oder Lose</translation>
    </message>
    <message>
      <source>Regions and their field</source>
      <translation>Regionen und ihr Feld</translation>
    </message>
    <message>
      <source>Regions, for a model with a slope each</source>
      <translation>Regionen, bei einem Modell mit Steigung je Region</translation>
    </message>
    <message>
      <source>Remark</source>
      <translation>Bemerkung</translation>
    </message>
    <message>
      <source>Replace them</source>
      <translation>Ersetzen</translation>
    </message>
    <message>
      <source>Replaced on {date}</source>
      <translation>Ersetzt am {date}</translation>
    </message>
    <message>
      <source>Report</source>
      <translation>Bericht</translation>
    </message>
    <message>
      <source>Report…</source>
      <translation>Bericht…</translation>
    </message>
    <message>
      <source>Results</source>
      <translation>Ergebnisse</translation>
    </message>
    <message>
      <source>Results go</source>
      <translation>Ergebnisse schreiben</translation>
    </message>
    <message>
      <source>Robinia</source>
      <translation>Robinie</translation>
    </message>
    <message>
      <source>Root mean squared error ({unit}/ha)</source>
      <translation>Wurzel des mittleren quadratischen Fehlers ({unit}/ha)</translation>
    </message>
    <message>
      <source>Row of the polygon in the output</source>
      <translation>Zeile des Polygons in der Ausgabe</translation>
    </message>
    <message>
      <source>Row {name}</source>
      <translation>Zeile {name}</translation>
    </message>
    <message>
      <source>Rowan</source>
      <translation>Eberesche</translation>
    </message>
    <message>
      <source>Rows of earlier visits, by the field “{field}”, were left out: {count}</source>
      <translation>Zeilen früherer Aufnahmen, nach dem Feld „{field}“, wurden weggelassen: {count}</translation>
    </message>
    <message>
      <source>Rows that repeat earlier ones were left out: {count}</source>
      <translation>Zeilen, die frühere wiederholen, wurden weggelassen: {count}</translation>
    </message>
    <message>
      <source>Rows with the same number and volume count once</source>
      <translation>Zeilen mit gleicher Nummer und Menge zählen einmal</translation>
    </message>
    <message>
      <source>Run</source>
      <translation>Starten</translation>
    </message>
    <message>
      <source>Run again with a shared error of 25%</source>
      <translation>Erneut mit 25 % gemeinsamem Fehler starten</translation>
    </message>
    <message>
      <source>Run again with all sheets</source>
      <translation>Mit allen Blättern neu starten</translation>
    </message>
    <message>
      <source>Salvage</source>
      <translation>Aufarbeitung</translation>
    </message>
    <message>
      <source>Sampler</source>
      <translation>Rechenverfahren</translation>
    </message>
    <message>
      <source>Save as GPX…</source>
      <translation>Als GPX speichern…</translation>
    </message>
    <message>
      <source>Save the model</source>
      <translation>Modell speichern</translation>
    </message>
    <message>
      <source>Save the model…</source>
      <translation>Modell speichern…</translation>
    </message>
    <message>
      <source>Save the report</source>
      <translation>Bericht speichern</translation>
    </message>
    <message>
      <source>Save the statements</source>
      <translation>Schadensnachweise speichern</translation>
    </message>
    <message>
      <source>Save the tally sheet</source>
      <translation>Aufnahmeblatt speichern</translation>
    </message>
    <message>
      <source>Save the waypoints</source>
      <translation>Wegpunkte speichern</translation>
    </message>
    <message>
      <source>Save the workbook</source>
      <translation>Arbeitsmappe speichern</translation>
    </message>
    <message>
      <source>Saved model</source>
      <translation>Gespeichertes Modell</translation>
    </message>
    <message>
      <source>Save…</source>
      <translation>Speichern…</translation>
    </message>
    <message>
      <source>Say what percent fell in each damage class, under “What fell”.</source>
      <translation>Geben Sie unter „Was gefallen ist“ an, wie viel Prozent in jeder Schadklasse gefallen sind.</translation>
    </message>
    <message>
      <source>Scattered damage is missed, and a felling looks just like a storm. Check the outlines against photographs.</source>
      <translation>Streuschäden werden übersehen, und ein Hieb sieht aus wie ein Sturm. Prüfen Sie die Umrisse an Luftbildern.</translation>
    </message>
    <message>
      <source>Seed</source>
      <translation>Startwert</translation>
    </message>
    <message>
      <source>Seed for Stan, draws and folds</source>
      <translation>Startwert für Stan, Ziehungen und Teilmengen</translation>
    </message>
    <message>
      <source>Select polygons on the map first. A second click takes the marks off again.</source>
      <translation>Wählen Sie zuerst Polygone auf der Karte. Ein zweiter Klick nimmt die Markierung zurück.</translation>
    </message>
    <message>
      <source>Select the finished polygons on the map first, in the layer “{name}”.</source>
      <translation>Wählen Sie zuerst die fertigen Polygone auf der Karte, im Layer „{name}“.</translation>
    </message>
    <message>
      <source>Selected features only</source>
      <translation>Nur gewählte Objekte</translation>
    </message>
    <message>
      <source>Semivariance of the residuals</source>
      <translation>Semivarianz der Residuen</translation>
    </message>
    <message>
      <source>Several sheets have the chosen fields: {names}. Add the right one as a layer, or choose to read all sheets.</source>
      <translation>Mehrere Blätter haben die gewählten Felder: {names}. Laden Sie das richtige als Layer, oder wählen Sie „Alle Blätter lesen“.</translation>
    </message>
    <message>
      <source>Share</source>
      <translation>Anteil</translation>
    </message>
    <message>
      <source>Share (%)</source>
      <translation>Anteil (%)</translation>
    </message>
    <message>
      <source>Share of the area with heights (0–1)</source>
      <translation>Flächenanteil mit Höhen (0–1)</translation>
    </message>
    <message>
      <source>Share of the loss (0–1)</source>
      <translation>Anteil am Schadholz (0–1)</translation>
    </message>
    <message>
      <source>Share of the plots within their 95% interval</source>
      <translation>Anteil der Probeflächen in ihrem 95-%-Intervall</translation>
    </message>
    <message>
      <source>Shared error</source>
      <translation>Gemeinsamer Fehler</translation>
    </message>
    <message>
      <source>Sheet</source>
      <translation>Tabellenblatt</translation>
    </message>
    <message>
      <source>Shows the statistical model, its parameters, and tools such as cross-validation</source>
      <translation>Zeigt das statistische Modell, seine Parameter und Werkzeuge wie die Kreuzvalidierung</translation>
    </message>
    <message>
      <source>Single stands and raster</source>
      <translation>Einzelne Bestände und Raster</translation>
    </message>
    <message>
      <source>Sizes of the blowdowns (ha)</source>
      <translation>Größen der Windwürfe (ha)</translation>
    </message>
    <message>
      <source>Slope of further predictor {which}</source>
      <translation>Steigung des weiteren Prädiktors {which}</translation>
    </message>
    <message>
      <source>Small polygons (up to {area} ha)</source>
      <translation>Kleine Polygone (bis {area} ha)</translation>
    </message>
    <message>
      <source>Some blowdowns ({count}) lie outside all regions. Extend the regions' polygons to cover them.</source>
      <translation>Einige Windwürfe ({count}) liegen außerhalb aller Regionen. Erweitern Sie die Polygone der Regionen, sodass sie diese abdecken.</translation>
    </message>
    <message>
      <source>Some letters in the plots' regions are unreadable. Set the layer's encoding in its properties; Windows-1252 is usual for spreadsheets.</source>
      <translation>Einige Buchstaben in den Regionen der Probeflächen sind unlesbar. Stellen Sie in den Layereigenschaften die Kodierung ein; bei Tabellen ist Windows-1252 üblich.</translation>
    </message>
    <message>
      <source>Sources</source>
      <translation>Quellen</translation>
    </message>
    <message>
      <source>Spatial effect</source>
      <translation>Räumlicher Effekt</translation>
    </message>
    <message>
      <source>Spatial variance σ²</source>
      <translation>Räumliche Varianz σ²</translation>
    </message>
    <message>
      <source>Species</source>
      <translation>Baumart</translation>
    </message>
    <message>
      <source>Species and value</source>
      <translation>Baumarten und Wert</translation>
    </message>
    <message>
      <source>Species with under 5% of the volume count as “(other)”</source>
      <translation>Baumarten mit weniger als 5 % des Vorrats zählen zu „(Sonstige)“</translation>
    </message>
    <message>
      <source>Spherical</source>
      <translation>Sphärisch</translation>
    </message>
    <message>
      <source>Splits the blowdowns by parcel, and gives a total for each owner. Ground that lies on no parcel gets a row of its own.</source>
      <translation>Teilt die Windwürfe nach Grundstücken und liefert eine Summe je Eigentümer. Flächen, die auf keinem Grundstück liegen, bekommen eine eigene Zeile.</translation>
    </message>
    <message>
      <source>Spruce</source>
      <translation>Fichte</translation>
    </message>
    <message>
      <source>Stan</source>
      <translation>Stan</translation>
    </message>
    <message>
      <source>Stan could not compile its model. Check that CmdStan's C++ compiler works.</source>
      <translation>Stan konnte sein Modell nicht kompilieren. Prüfen Sie, ob der C++-Compiler von CmdStan funktioniert.</translation>
    </message>
    <message>
      <source>Stan failed while sampling. Try the built-in sampler.</source>
      <translation>Stan ist beim Ziehen gescheitert. Versuchen Sie das eingebaute Rechenverfahren.</translation>
    </message>
    <message>
      <source>Stan needs CmdStan, which was not found. Install it with “python -m cmdstanpy.install_cmdstan” (it needs a C++ compiler), or set the environment variable CMDSTAN to its folder. Or choose the built-in sampler.</source>
      <translation>Stan braucht CmdStan, das nicht gefunden wurde. Installieren Sie es mit „python -m cmdstanpy.install_cmdstan“ (dazu ist ein C++-Compiler nötig), oder setzen Sie die Umgebungsvariable CMDSTAN auf seinen Ordner. Oder wählen Sie das eingebaute Rechenverfahren.</translation>
    </message>
    <message>
      <source>Stan needs the Python package cmdstanpy, which is missing. Install it with “python -m pip install cmdstanpy”, then CmdStan with “python -m cmdstanpy.install_cmdstan”. Or choose the built-in sampler.</source>
      <translation>Stan braucht das Python-Paket cmdstanpy, das fehlt. Installieren Sie es mit „python -m pip install cmdstanpy“ und dann CmdStan mit „python -m cmdstanpy.install_cmdstan“. Oder wählen Sie das eingebaute Rechenverfahren.</translation>
    </message>
    <message>
      <source>Stan's chains may not have converged, so the intervals may be off. {figures} Run more iterations, or use the built-in sampler.</source>
      <translation>Die Ketten von Stan sind vielleicht nicht konvergiert; die Intervalle können daher falsch sein. {figures} Rechnen Sie mehr Iterationen, oder verwenden Sie das eingebaute Rechenverfahren.</translation>
    </message>
    <message>
      <source>Stan: chains</source>
      <translation>Stan: Ketten</translation>
    </message>
    <message>
      <source>Stan: kept iterations per chain</source>
      <translation>Stan: behaltene Iterationen je Kette</translation>
    </message>
    <message>
      <source>Stan: warm-up iterations per chain</source>
      <translation>Stan: Aufwärmiterationen je Kette</translation>
    </message>
    <message>
      <source>Stand map</source>
      <translation>Bestandeskarte</translation>
    </message>
    <message>
      <source>Stand map's bias</source>
      <translation>Verzerrung der Bestandeskarte</translation>
    </message>
    <message>
      <source>Stand map, in place of the plots or beside them</source>
      <translation>Bestandeskarte, statt der Probeflächen oder zusätzlich</translation>
    </message>
    <message>
      <source>Stand {name}</source>
      <translation>Bestand {name}</translation>
    </message>
    <message>
      <source>Standard deviation</source>
      <translation>Standard­abweichung</translation>
    </message>
    <message>
      <source>Standing volume (factor 1)</source>
      <translation>Vorratsfestmeter (Faktor 1)</translation>
    </message>
    <message>
      <source>Standing volume, median ({unit}/ha)</source>
      <translation>Vorrat, Median ({unit}/ha)</translation>
    </message>
    <message>
      <source>Stands' volume</source>
      <translation>Vorrat der Bestände</translation>
    </message>
    <message>
      <source>Stands: how far the map may be off as a whole (%)</source>
      <translation>Bestände: wie weit die Karte insgesamt abweichen kann (%)</translation>
    </message>
    <message>
      <source>Stands: the species' shares or volumes</source>
      <translation>Bestände: Anteile oder Vorräte der Baumarten</translation>
    </message>
    <message>
      <source>Stands: the volume per hectare</source>
      <translation>Bestände: Vorrat je Hektar</translation>
    </message>
    <message>
      <source>Stands: the year or date of the volume</source>
      <translation>Bestände: Jahr oder Stichtag des Vorrats</translation>
    </message>
    <message>
      <source>State</source>
      <translation>Stand</translation>
    </message>
    <message>
      <source>Statement of timber loss</source>
      <translation>Schadensnachweis</translation>
    </message>
    <message>
      <source>Statements</source>
      <translation>Schadensnachweise</translation>
    </message>
    <message>
      <source>Statements are made with the built-in template.</source>
      <translation>Schadensnachweise werden mit der eingebauten Vorlage erstellt.</translation>
    </message>
    <message>
      <source>Statements are made with the template {path}.</source>
      <translation>Schadensnachweise werden mit der Vorlage {path} erstellt.</translation>
    </message>
    <message>
      <source>Statements, a PDF for each owner</source>
      <translation>Schadensnachweise, ein PDF je Eigentümer</translation>
    </message>
    <message>
      <source>Statements…</source>
      <translation>Nachweise…</translation>
    </message>
    <message>
      <source>Statistical model</source>
      <translation>Statistisches Modell</translation>
    </message>
    <message>
      <source>Statistician's options</source>
      <translation>Optionen für Statistiker</translation>
    </message>
    <message>
      <source>Stem</source>
      <translation>Stamm</translation>
    </message>
    <message>
      <source>Stems from harvester files</source>
      <translation>Stämme aus Harvesterdateien</translation>
    </message>
    <message>
      <source>Stems per hectare</source>
      <translation>Stammzahl je Hektar</translation>
    </message>
    <message>
      <source>Stems: {count}, with {volume} m³ under bark. Files with stems: {files}. Repeated records, counted once: {repeats}.</source>
      <translation>Stämme: {count}, mit {volume} m³ ohne Rinde. Dateien mit Stämmen: {files}. Wiederholte Einträge, einmal gezählt: {repeats}.</translation>
    </message>
    <message>
      <source>Still lying</source>
      <translation>Liegt noch</translation>
    </message>
    <message>
      <source>Still lying ({unit})</source>
      <translation>Liegt noch ({unit})</translation>
    </message>
    <message>
      <source>Stone pine</source>
      <translation>Zirbe</translation>
    </message>
    <message>
      <source>Subtotal</source>
      <translation>Zwischensumme</translation>
    </message>
    <message>
      <source>Subtotals</source>
      <translation>Zwischensummen</translation>
    </message>
    <message>
      <source>Subtotals by</source>
      <translation>Zwischensummen nach</translation>
    </message>
    <message>
      <source>Sums up a table with a row per tree into each plot's volume, basal area and stems per hectare, and its volume by species. The result can be used as the field plots.
The planner's tally sheet needs no other choice. With earlier plots, the result holds those too, and has the new volumes in their fields.
Diameters are in cm and heights in m, unless you choose other units. Repeated rows, earlier visits and dead trees are named in the log, and can be left out.
Missing heights come from a curve per species, scaled to each plot's measured heights. Species are known by their Latin, English and German names and usual short forms. The log says which equation each one got.
Concentric circles are written as the diameter from which each counts (cm) and its radius (m).
An expression may use @dbh, @height and the trees' fields, and gives m³.</source>
      <translation>Summiert eine Tabelle mit einer Zeile je Baum zu Vorrat, Grundfläche und Stammzahl je Hektar jeder Probefläche und zu ihrem Vorrat nach Baumarten. Das Ergebnis lässt sich als Probeflächen verwenden.
Das Aufnahmeblatt aus der Planung braucht keine weitere Angabe. Mit früheren Probeflächen enthält das Ergebnis auch diese, und die neuen Vorräte stehen in deren Feldern.
Durchmesser sind in cm, Höhen in m, wenn Sie keine anderen Einheiten wählen. Doppelte Zeilen, frühere Aufnahmen und tote Bäume nennt das Protokoll; sie lassen sich weglassen.
Fehlende Höhen kommen aus einer Höhenkurve je Baumart, angepasst an die gemessenen Höhen jeder Probefläche. Baumarten werden an ihren lateinischen, englischen und deutschen Namen und üblichen Kürzeln erkannt. Das Protokoll nennt die Funktion, die jede erhielt.
Konzentrische Probekreise werden als der Durchmesser, ab dem jeder gilt (cm), und sein Radius (m) geschrieben.
Ein Ausdruck darf @dbh, @height und die Felder der Bäume verwenden und liefert m³.</translation>
    </message>
    <message>
      <source>Surface model</source>
      <translation>Oberflächenmodell</translation>
    </message>
    <message>
      <source>Switch on the Processing plugin first, under Plugins ▸ Manage and Install.</source>
      <translation>Aktivieren Sie zuerst die Erweiterung „Processing“ unter Erweiterungen ▸ Verwalten und installieren.</translation>
    </message>
    <message>
      <source>Table of plots</source>
      <translation>Tabelle der Probeflächen</translation>
    </message>
    <message>
      <source>Tables</source>
      <translation>Tabellen</translation>
    </message>
    <message>
      <source>Take each plot's latest visit only</source>
      <translation>Nur die letzte Aufnahme jeder Probefläche nehmen</translation>
    </message>
    <message>
      <source>Take living trees only</source>
      <translation>Nur lebende Bäume nehmen</translation>
    </message>
    <message>
      <source>Tally sheet</source>
      <translation>Aufnahmeblatt</translation>
    </message>
    <message>
      <source>Tally sheet…</source>
      <translation>Aufnahmeblatt…</translation>
    </message>
    <message>
      <source>Taper</source>
      <translation>Taper</translation>
    </message>
    <message>
      <source>Taper (m; 0 for none; empty for that of the priors)</source>
      <translation>Taper (m; 0 für keinen; leer für den der Priors)</translation>
    </message>
    <message>
      <source>Terrain model</source>
      <translation>Geländemodell</translation>
    </message>
    <message>
      <source>Terrain model, if the heights are a surface model</source>
      <translation>Geländemodell, wenn die Höhen ein Oberflächenmodell sind</translation>
    </message>
    <message>
      <source>Text</source>
      <translation>Text</translation>
    </message>
    <message>
      <source>That is about as it should be.</source>
      <translation>Das ist etwa so, wie es sein soll.</translation>
    </message>
    <message>
      <source>That is too few, so the intervals are probably too narrow.</source>
      <translation>Das sind zu wenige, die Intervalle sind also wohl zu eng.</translation>
    </message>
    <message>
      <source>The Block method takes each plot for a point, which a stand is not. Use change of support with a stand map.</source>
      <translation>Die Block-Methode nimmt jede Probefläche als Punkt, und ein Bestand ist keiner. Verwenden Sie mit einer Bestandeskarte Change of Support.</translation>
    </message>
    <message>
      <source>The Stan program has no terms for the errors of a stand map. Use the built-in sampler.</source>
      <translation>Das Stan-Programm kennt die Fehler einer Bestandeskarte nicht. Verwenden Sie den eingebauten Sampler.</translation>
    </message>
    <message>
      <source>The bars show the heights of the fallen forest. Outside the shaded span, volumes are extrapolated.</source>
      <translation>Die Balken zeigen die Höhen des geworfenen Waldes. Außerhalb der getönten Spanne sind die Vorräte extrapoliert.</translation>
    </message>
    <message>
      <source>The basal area factor must be above 0.</source>
      <translation>Der Zählfaktor muss größer als 0 sein.</translation>
    </message>
    <message>
      <source>The blank rims of these tiles hide no heights: {names}.</source>
      <translation>Die leeren Ränder dieser Kacheln verdecken keine Höhen: {names}.</translation>
    </message>
    <message>
      <source>The blowdowns are cut along the parcels' borders, for a total for each owner</source>
      <translation>Die Windwürfe werden an den Grundstücksgrenzen geteilt, für eine Summe je Eigentümer</translation>
    </message>
    <message>
      <source>The blowdowns are far lower ({height}) than the plots ({low} to {high}). If the raster was flown after the storm, the loss is far too low: use one from before.</source>
      <translation>Die Windwürfe sind viel niedriger ({height}) als die Probeflächen ({low} bis {high}). Wurde das Raster nach dem Sturm beflogen, ist die Menge viel zu klein: Verwenden Sie eines aus der Zeit davor.</translation>
    </message>
    <message>
      <source>The canopy's structure did not help here: plots that the model had not seen were missed by {error} {unit}, against {plain} with mean height alone.</source>
      <translation>Die Struktur des Kronendachs half hier nicht: Probeflächen, die das Modell nicht kannte, wurden um {error} {unit} verfehlt, gegenüber {plain} mit der mittleren Höhe allein.</translation>
    </message>
    <message>
      <source>The canopy's structure helped here: plots that the model had not seen were missed by {error} {unit}, against {plain} with mean height alone.</source>
      <translation>Die Struktur des Kronendachs half hier: Probeflächen, die das Modell nicht kannte, wurden um {error} {unit} verfehlt, gegenüber {plain} mit der mittleren Höhe allein.</translation>
    </message>
    <message>
      <source>The canopy's structure was not used: it goes with the automatic priors and change of support.</source>
      <translation>Die Struktur des Kronendachs wurde nicht verwendet: Sie gehört zu den automatischen Priors und zum Change of Support.</translation>
    </message>
    <message>
      <source>The circles need radii above 0 that grow with the diameter.</source>
      <translation>Die Probekreise brauchen Radien über 0, die mit dem Durchmesser wachsen.</translation>
    </message>
    <message>
      <source>The copies of a polygon must follow each other, and their fractions add up to 1.</source>
      <translation>Die Kopien eines Polygons müssen aufeinander folgen, und ihre Anteile müssen 1 ergeben.</translation>
    </message>
    <message>
      <source>The damage is orange.</source>
      <translation>Die Schadflächen sind orange.</translation>
    </message>
    <message>
      <source>The damage mixes percents with shares from 0 to 1, such as “{value}” (polygon {names}). A spreadsheet does that with cells that are formatted as percent. Write them all as percents, or add the sign, as in 0.5%.</source>
      <translation>Der Schadanteil mischt Prozente mit Anteilen von 0 bis 1, etwa „{value}“ (Polygon {names}). So gibt eine Tabellenkalkulation Zellen aus, die als Prozent formatiert sind. Schreiben Sie alle als Prozente, oder setzen Sie das Zeichen dazu, wie in 0,5 %.</translation>
    </message>
    <message>
      <source>The damage “{value}” (polygon {names}) is no percent or range from 0 to 100. Correct it.</source>
      <translation>Der Schadanteil „{value}“ (Polygon {names}) ist kein Prozentwert und keine Spanne von 0 bis 100. Korrigieren Sie ihn.</translation>
    </message>
    <message>
      <source>The damage “{value}” (polygon {names}) is not among the classes {known}. Add it to them, or correct it.</source>
      <translation>Der Schadanteil „{value}“ (Polygon {names}) fehlt unter den Klassen {known}. Ergänzen oder korrigieren Sie ihn.</translation>
    </message>
    <message>
      <source>The damage “{value}” (polygon {names}) looks like a class. Say which percent each class stands for, such as 1=0-20; 2=20-60; 3=60-100.</source>
      <translation>Der Schadanteil „{value}“ (Polygon {names}) sieht nach einer Klasse aus. Geben Sie an, für wie viel Prozent jede Klasse steht, etwa 1=0-20; 2=20-60; 3=60-100.</translation>
    </message>
    <message>
      <source>The diameter {codes} of 1 tree was taken as a code for “not measured”: {names}</source>
      <translation>Der Durchmesser {codes} von 1 Baum wurde als Code für „nicht gemessen“ gelesen: {names}</translation>
    </message>
    <message>
      <source>The diameter {codes} of {count} trees was taken as a code for “not measured”: {names}</source>
      <translation>Der Durchmesser {codes} von {count} Bäumen wurde als Code für „nicht gemessen“ gelesen: {names}</translation>
    </message>
    <message>
      <source>The draws would hold {count} values, and the limit is {limit}. Ask for fewer.</source>
      <translation>Die Ziehungen hätten {count} Werte, die Grenze liegt bei {limit}. Fordern Sie weniger an.</translation>
    </message>
    <message>
      <source>The edition “{name}” is damaged or from a newer Blowdown, so nothing can be compared with it. Restore it from a backup, or update the plugin.</source>
      <translation>Die Fassung „{name}“ ist beschädigt oder von einem neueren Blowdown, daher lässt sich nichts mit ihr vergleichen. Holen Sie sie aus einer Sicherung, oder aktualisieren Sie die Erweiterung.</translation>
    </message>
    <message>
      <source>The equation gives no volume for these trees: {names}.</source>
      <translation>Die Funktion liefert für diese Bäume kein Volumen: {names}.</translation>
    </message>
    <message>
      <source>The example is ready: press Run.</source>
      <translation>Das Beispiel ist bereit: Klicken Sie auf „Starten“.</translation>
    </message>
    <message>
      <source>The expression fails for the tree {name}: {reason}</source>
      <translation>Der Ausdruck scheitert beim Baum {name}: {reason}</translation>
    </message>
    <message>
      <source>The field “{field}” calls {count} of the trees dead, felled or missing ({values}), but they were counted. Choose to take living trees only. Plots: {names}</source>
      <translation>Das Feld „{field}“ nennt {count} der Bäume tot, gefällt oder fehlend ({values}), doch sie wurden mitgezählt. Wählen Sie „Nur lebende Bäume nehmen“. Probeflächen: {names}</translation>
    </message>
    <message>
      <source>The field “{field}” has the codes {codes}, and all these trees were counted. If a code means dead, felled or missing, filter the layer to the others.</source>
      <translation>Das Feld „{field}“ hat die Codes {codes}, und alle diese Bäume wurden gezählt. Bedeutet ein Code tot, gefällt oder fehlend, filtern Sie den Layer auf die übrigen.</translation>
    </message>
    <message>
      <source>The field “{field}” only numbers the plots. Choose the one with their volumes.</source>
      <translation>Das Feld „{field}“ nummeriert die Probeflächen nur. Wählen Sie das mit ihrem Vorrat.</translation>
    </message>
    <message>
      <source>The field “{field}” shows several visits to the same plots, whose trees were added up. Choose to take the latest visit only. Plots: {names}</source>
      <translation>Das Feld „{field}“ zeigt mehrere Aufnahmen derselben Probeflächen, deren Bäume zusammengezählt wurden. Wählen Sie, nur die letzte Aufnahme zu nehmen. Probeflächen: {names}</translation>
    </message>
    <message>
      <source>The figures rest on a stand map ({evidence}).</source>
      <translation>Die Zahlen beruhen auf einer Bestandeskarte ({evidence}).</translation>
    </message>
    <message>
      <source>The figures rest on the stand map alone ({evidence}); nothing was measured in the field.</source>
      <translation>Die Zahlen beruhen allein auf der Bestandeskarte ({evidence}); im Wald wurde nichts gemessen.</translation>
    </message>
    <message>
      <source>The file holds nothing of any plot, and works on a raster anywhere.</source>
      <translation>Die Datei enthält nichts von einzelnen Probeflächen und funktioniert mit einem Raster an jedem Ort.</translation>
    </message>
    <message>
      <source>The file holds the plots' positions and volumes. Give it only to those who may know them.</source>
      <translation>Die Datei enthält Lage und Vorrat der Probeflächen. Geben Sie sie nur an Personen weiter, die diese kennen dürfen.</translation>
    </message>
    <message>
      <source>The file of “{name}” also holds geometry collections, which QGIS left out of this layer. Polygons in them are not in the total. To count them, choose the file itself in the toolbox.</source>
      <translation>Die Datei von „{name}“ enthält auch Geometriesammlungen, die QGIS in diesem Layer weggelassen hat. Polygone darin fehlen in der Summe. Damit sie zählen, wählen Sie in der Werkzeugkiste die Datei selbst.</translation>
    </message>
    <message>
      <source>The file of “{name}” is cut short or damaged, so a part of it may be missing. Copy or export it again.</source>
      <translation>Die Datei von „{name}“ ist unvollständig oder beschädigt, daher fehlt vielleicht ein Teil. Kopieren oder exportieren Sie sie noch einmal.</translation>
    </message>
    <message>
      <source>The fit of this model gave a grave warning. Ask those who made it.</source>
      <translation>Die Anpassung dieses Modells ergab eine schwere Warnung. Fragen Sie dort nach, wo es erstellt wurde.</translation>
    </message>
    <message>
      <source>The folder holds point clouds. Make canopy heights with cells of (m):</source>
      <translation>Der Ordner enthält Punktwolken. Kronenhöhen erzeugen mit Zellen von (m):</translation>
    </message>
    <message>
      <source>The forest grew by {growth}% since its volumes were found.</source>
      <translation>Der Wald ist seit der Erhebung seiner Vorräte um {growth} % gewachsen.</translation>
    </message>
    <message>
      <source>The forest has not grown since its volumes were found.</source>
      <translation>Der Wald ist seit der Erhebung seiner Vorräte nicht gewachsen.</translation>
    </message>
    <message>
      <source>The form factor must lie between 0 and 1.</source>
      <translation>Die Formzahl muss zwischen 0 und 1 liegen.</translation>
    </message>
    <message>
      <source>The groups add up but for rounding. Their bounds do not, as errors partly cancel.</source>
      <translation>Die Gruppen addieren sich bis auf die Rundung. Ihre Grenzen nicht, da sich Fehler teilweise aufheben.</translation>
    </message>
    <message>
      <source>The groups' bounds do not add up to the total's.</source>
      <translation>Die Grenzen der Gruppen lassen sich nicht addieren.</translation>
    </message>
    <message>
      <source>The growth must be from -50 to 300%, and the shared error from 0 to 200%.</source>
      <translation>Der Zuwachs muss zwischen -50 und 300 % liegen, der gemeinsame Fehler zwischen 0 und 200 %.</translation>
    </message>
    <message>
      <source>The growth rate must be from 0 to 30% a year.</source>
      <translation>Der Zuwachs muss zwischen 0 und 30 % je Jahr liegen.</translation>
    </message>
    <message>
      <source>The harvest factor must be above 0, such as 0.8.</source>
      <translation>Der Erntefaktor muss über 0 liegen, etwa bei 0,8.</translation>
    </message>
    <message>
      <source>The harvest is {percent}% of the fallen volume.</source>
      <translation>Die Erntemenge beträgt {percent} % des gefallenen Volumens.</translation>
    </message>
    <message>
      <source>The height {codes} of 1 tree was taken as a code for “not measured”, and replaced by the curve's: {names}</source>
      <translation>Die Höhe {codes} von 1 Baum wurde als Code für „nicht gemessen“ gelesen und durch die der Höhenkurve ersetzt: {names}</translation>
    </message>
    <message>
      <source>The height {codes} of {count} trees was taken as a code for “not measured”, and replaced by the curve's: {names}</source>
      <translation>Die Höhe {codes} von {count} Bäumen wurde als Code für „nicht gemessen“ gelesen und durch die der Höhenkurve ersetzt: {names}</translation>
    </message>
    <message>
      <source>The heights after the storm have no data in places where those before it do. Blowdowns there are missing from the result.</source>
      <translation>Die Höhen nach dem Sturm haben an Stellen keine Daten, an denen die davor welche haben. Windwürfe dort fehlen im Ergebnis.</translation>
    </message>
    <message>
      <source>The heights after the storm have no data on {percent}% of the forest, where no blowdown can be found.</source>
      <translation>Die Höhen nach dem Sturm haben auf {percent} % des Waldes keine Daten; dort lässt sich kein Windwurf finden.</translation>
    </message>
    <message>
      <source>The heights are written as a GeoTIFF. Give their file the ending .tif.</source>
      <translation>Die Höhen werden als GeoTIFF geschrieben. Geben Sie ihrer Datei die Endung .tif.</translation>
    </message>
    <message>
      <source>The heights explain next to nothing of the plots' volumes. Check that the raster holds this forest's canopy heights, and that the plots lie where they should.</source>
      <translation>Die Höhen erklären so gut wie nichts von den Volumen der Probeflächen. Prüfen Sie, ob das Raster die Kronenhöhen dieses Waldes enthält und die Probeflächen richtig liegen.</translation>
    </message>
    <message>
      <source>The heights step where these tiles meet or overlap others: {names}. The folder may mix units, ellipsoidal and sea-level heights, or surface and terrain. Convert the odd tiles, or put each kind into a folder of its own.</source>
      <translation>Die Höhen springen, wo diese Kacheln an andere stoßen oder sie überlappen: {names}. Der Ordner mischt vielleicht Einheiten, ellipsoidische Höhen und Meereshöhen oder Oberfläche und Gelände. Rechnen Sie die abweichenden Kacheln um, oder legen Sie jede Art in einen eigenen Ordner.</translation>
    </message>
    <message>
      <source>The heights vary far more than the diameters, which is the wrong way round. Check that the two fields are not exchanged.</source>
      <translation>Die Höhen streuen weit mehr als die Durchmesser; üblich ist das Gegenteil. Prüfen Sie, ob die beiden Felder vertauscht sind.</translation>
    </message>
    <message>
      <source>The input's field {names} may be a result of an earlier run. It is unchanged.</source>
      <translation>Das Feld {names} der Eingabe ist vielleicht ein Ergebnis eines früheren Laufs. Es ist unverändert.</translation>
    </message>
    <message>
      <source>The input's field “{old}” is called “{new}” in the output, which needs that name itself.</source>
      <translation>Das Feld „{old}“ der Eingabe heißt in der Ausgabe „{new}“, weil diese den Namen selbst braucht.</translation>
    </message>
    <message>
      <source>The input's fields {names} may be results of an earlier run. They are unchanged.</source>
      <translation>Die Felder {names} der Eingabe sind vielleicht Ergebnisse eines früheren Laufs. Sie sind unverändert.</translation>
    </message>
    <message>
      <source>The inputs no longer give these results. Run again.</source>
      <translation>Die Eingaben führen nicht mehr zu diesen Ergebnissen. Starten Sie erneut.</translation>
    </message>
    <message>
      <source>The interval covers: {covered}. It does not cover: {left_out}.</source>
      <translation>Das Intervall umfasst: {covered}. Es umfasst nicht: {left_out}.</translation>
    </message>
    <message>
      <source>The layer could not be styled.</source>
      <translation>Der Layer konnte nicht eingefärbt werden.</translation>
    </message>
    <message>
      <source>The layer “{name}” has fields that Blowdown did not write, but whose names it needs: {names}. Nothing has been written yet.</source>
      <translation>Der Layer „{name}“ hat Felder, die nicht von Blowdown stammen, deren Namen es aber braucht: {names}. Noch wurde nichts geschrieben.</translation>
    </message>
    <message>
      <source>The layer “{name}” is temporary. Save it to keep it.</source>
      <translation>Der Layer „{name}“ ist temporär. Speichern Sie ihn, um ihn zu behalten.</translation>
    </message>
    <message>
      <source>The layer “{name}” still holds the earlier results. Replace them?</source>
      <translation>Der Layer „{name}“ enthält noch die früheren Ergebnisse. Sollen sie ersetzt werden?</translation>
    </message>
    <message>
      <source>The list seems to hold {units}: as it was read, the trees have an unlikely shape, a median diameter of {dbh} cm and a basal area of {area} m²/ha. Choose the right unit.</source>
      <translation>Die Liste enthält anscheinend {units}: So wie sie gelesen wurde, haben die Bäume eine unwahrscheinliche Form, im Median {dbh} cm Durchmesser und eine Grundfläche von {area} m²/ha. Wählen Sie die richtige Einheit.</translation>
    </message>
    <message>
      <source>The list's first and last rows both have a plot id. If the ids stand beside each plot's last tree, the trees are on the wrong plots: write the ids in all rows.</source>
      <translation>Die erste und die letzte Zeile der Liste haben beide die Kennung einer Probefläche. Stehen die Kennungen jeweils beim letzten Baum, sind die Bäume den falschen Probeflächen zugeordnet: Schreiben Sie die Kennungen in alle Zeilen.</translation>
    </message>
    <message>
      <source>The loads of these lots add up to less than 0: {names}. Check the negative ones.</source>
      <translation>Die Fuhren dieser Lose ergeben weniger als 0: {names}. Prüfen Sie die negativen.</translation>
    </message>
    <message>
      <source>The loads of unfinished lots count as hauled, but correct no figure.</source>
      <translation>Die Fuhren unfertiger Lose gelten als abgefahren, korrigieren aber keine Zahl.</translation>
    </message>
    <message>
      <source>The log says why. Your file stays as it is.</source>
      <translation>Den Grund nennt das Protokoll. Ihre Datei bleibt unverändert.</translation>
    </message>
    <message>
      <source>The loss is an estimate: under the assumptions below, the true figure lies between {lower} and {upper} {unit} with a probability of {level}%.</source>
      <translation>Das Schadholz ist geschätzt: Unter den unten genannten Annahmen liegt die wahre Menge mit einer Wahrscheinlichkeit von {level} % zwischen {lower} und {upper} {unit}.</translation>
    </message>
    <message>
      <source>The loss, its interval and the edition</source>
      <translation>Das Schadholz, sein Intervall und die Fassung</translation>
    </message>
    <message>
      <source>The lower bound of the decay must be below the upper one.</source>
      <translation>Die Untergrenze der Abklingrate muss unter der Obergrenze liegen.</translation>
    </message>
    <message>
      <source>The map is a GeoTIFF. Choose a name that ends in .tif.</source>
      <translation>Die Karte ist ein GeoTIFF. Wählen Sie einen Namen, der auf .tif endet.</translation>
    </message>
    <message>
      <source>The map needs a cell size above zero and an extent with area.</source>
      <translation>Die Karte braucht eine Zellgröße über null und eine Ausdehnung mit Fläche.</translation>
    </message>
    <message>
      <source>The map would have {count} cells, and the limit is {limit}. Choose larger cells or a smaller extent.</source>
      <translation>Die Karte hätte {count} Zellen, die Grenze liegt bei {limit}. Wählen Sie größere Zellen oder eine kleinere Ausdehnung.</translation>
    </message>
    <message>
      <source>The method to cite</source>
      <translation>Zu zitierende Methode</translation>
    </message>
    <message>
      <source>The model could not be cross-validated.</source>
      <translation>Das Modell konnte nicht kreuzvalidiert werden.</translation>
    </message>
    <message>
      <source>The model file “{path}” comes from a newer Blowdown (format {version}). Update the plugin to open it.</source>
      <translation>Die Modelldatei „{path}“ stammt aus einem neueren Blowdown (Format {version}). Aktualisieren Sie die Erweiterung, um sie zu öffnen.</translation>
    </message>
    <message>
      <source>The model file “{path}” is cut short or damaged. Fit the model again.</source>
      <translation>Die Modelldatei „{path}“ ist unvollständig oder beschädigt. Passen Sie das Modell erneut an.</translation>
    </message>
    <message>
      <source>The model has a slope per region. Choose the field with the regions here too.</source>
      <translation>Das Modell hat eine Steigung je Region. Wählen Sie auch hier das Feld mit den Regionen.</translation>
    </message>
    <message>
      <source>The model has a slope per region. Give the regions' polygons and their field.</source>
      <translation>Das Modell hat eine Steigung je Region. Geben Sie die Polygone der Regionen und ihr Feld an.</translation>
    </message>
    <message>
      <source>The model has {count} coefficients, and the limit is {limit}. Use fewer regions.</source>
      <translation>Das Modell hat {count} Koeffizienten, die Grenze liegt bei {limit}. Verwenden Sie weniger Regionen.</translation>
    </message>
    <message>
      <source>The model is saved as {path}.</source>
      <translation>Das Modell ist als {path} gespeichert.</translation>
    </message>
    <message>
      <source>The model was fitted on cells of {then} m, and these are {now} m, so the canopy's structure was not used. Fit it on this raster to use that too.</source>
      <translation>Das Modell wurde auf Zellen von {then} m angepasst, diese haben {now} m; die Struktur des Kronendachs wurde daher nicht verwendet. Passen Sie es auf diesem Raster an, um auch sie zu nutzen.</translation>
    </message>
    <message>
      <source>The model was fitted with {needed} further predictors, but {given} were given. Give the same kinds of raster, in the same order.</source>
      <translation>Das Modell wurde mit {needed} weiteren Prädiktoren angepasst, angegeben sind aber {given}. Geben Sie dieselben Arten von Rastern in derselben Reihenfolge an.</translation>
    </message>
    <message>
      <source>The model's coordinates are not true metres where this raster lies, so areas would be wrong. Check the raster's CRS, or fit the model on this raster.</source>
      <translation>Wo dieses Raster liegt, sind die Koordinaten des Modells keine echten Meter; die Flächen wären falsch. Prüfen Sie das KBS des Rasters, oder passen Sie das Modell auf diesem Raster an.</translation>
    </message>
    <message>
      <source>The new plots are saved as {path}.</source>
      <translation>Die neuen Probeflächen sind als {path} gespeichert.</translation>
    </message>
    <message>
      <source>The new plots cannot be added to it. Make both layers points, or both polygons.</source>
      <translation>Die neuen Probeflächen lassen sich nicht hinzufügen. Machen Sie beide Layer zu Punkten oder beide zu Polygonen.</translation>
    </message>
    <message>
      <source>The parameters that the warnings advise (JSON)</source>
      <translation>Die Parameter, zu denen die Warnungen raten (JSON)</translation>
    </message>
    <message>
      <source>The parcel area is that of the whole parcel. The damaged area, the volumes and the value are this owner's share.</source>
      <translation>Die Gesamtfläche ist die des ganzen Grundstücks. Schadfläche, Mengen und Wert sind der Anteil dieses Eigentümers.</translation>
    </message>
    <message>
      <source>The parcels were not used. Choose the field with their owners.</source>
      <translation>Die Grundstücke wurden nicht verwendet. Wählen Sie das Feld mit ihren Eigentümern.</translation>
    </message>
    <message>
      <source>The percent that fell follows the classes in “{field}”: {classes}.</source>
      <translation>Der gefallene Anteil folgt den Klassen in „{field}“: {classes}.</translation>
    </message>
    <message>
      <source>The percent that fell is in “{field}”.</source>
      <translation>Der gefallene Anteil steht in Prozent in „{field}“.</translation>
    </message>
    <message>
      <source>The pieces are saved in the layer “{name}”, which each run updates.</source>
      <translation>Die Teilflächen sind im Layer „{name}“ gespeichert, den jeder Lauf aktualisiert.</translation>
    </message>
    <message>
      <source>The plan leaves out the receipts, so its intervals are wider.</source>
      <translation>Der Plan lässt die Abfuhrmengen außer Acht; seine Intervalle sind daher breiter.</translation>
    </message>
    <message>
      <source>The plan leaves out {area} ha of blowdowns that lack raster data.</source>
      <translation>Der Plan lässt {area} ha Windwurf ohne Rasterdaten außer Acht.</translation>
    </message>
    <message>
      <source>The plots are about {area} ha each, and look like stands. The volumes of a stand map are often old, and all off in one direction, which the intervals leave out. Give them as a stand map, not as plots.</source>
      <translation>Die Probeflächen sind je etwa {area} ha groß und sehen wie Bestände aus. Die Vorräte einer Bestandeskarte sind oft alt und weichen alle in dieselbe Richtung ab, was die Intervalle nicht abdecken. Geben Sie sie als Bestandeskarte an, nicht als Probeflächen.</translation>
    </message>
    <message>
      <source>The plots are so dense and so alike that the Matérn kernel's intervals may be inexact. Use the exponential kernel.</source>
      <translation>Die Probeflächen liegen so dicht und gleichen sich so sehr, dass die Intervalle des Matérn-Kerns ungenau sein können. Verwenden Sie den exponentiellen Kern.</translation>
    </message>
    <message>
      <source>The plots cover {count} raster cells, and the limit is {limit}. Check that the radius is in metres, or use a coarser raster.</source>
      <translation>Die Probeflächen bedecken {count} Rasterzellen, die Grenze liegt bei {limit}. Prüfen Sie, ob der Radius in Metern angegeben ist, oder verwenden Sie ein gröberes Raster.</translation>
    </message>
    <message>
      <source>The plots lie on the raster only if east and west, or north and south, are exchanged. Write west as W and south as S, or with a minus sign.</source>
      <translation>Die Probeflächen liegen nur auf dem Raster, wenn Ost und West oder Nord und Süd vertauscht werden. Schreiben Sie West als W und Süd als S, oder mit einem Minuszeichen.</translation>
    </message>
    <message>
      <source>The plots' degrees were taken to be in WGS 84, as a GPS gives them.</source>
      <translation>Die Gradangaben der Probeflächen wurden als WGS 84 gelesen, wie ein GPS sie liefert.</translation>
    </message>
    <message>
      <source>The plots' field with the measured volume, or any other quantity per hectare</source>
      <translation>Das Feld der Probeflächen mit dem gemessenen Vorrat oder einer anderen Größe je Hektar</translation>
    </message>
    <message>
      <source>The plots' fields with the volume of each species. The rest counts as “(other)”.</source>
      <translation>Die Felder der Probeflächen mit dem Vorrat je Baumart. Der Rest zählt zu „(Sonstige)“.</translation>
    </message>
    <message>
      <source>The plots' species ({names}) are not those of the stand map, so only the map's were used.</source>
      <translation>Die Baumarten der Probeflächen ({names}) sind nicht die der Bestandeskarte, daher wurden nur die der Karte verwendet.</translation>
    </message>
    <message>
      <source>The plots' volumes have no common bias.</source>
      <translation>Die Volumen der Probeflächen haben keinen gemeinsamen Fehler.</translation>
    </message>
    <message>
      <source>The plots' volumes may be wrong without these choices:</source>
      <translation>Die Vorräte der Probeflächen können ohne diese Einstellungen falsch sein:</translation>
    </message>
    <message>
      <source>The point clouds are in degrees. Reproject them to a CRS in metres.</source>
      <translation>Die Punktwolken sind in Grad. Projizieren Sie sie in ein KBS in Metern.</translation>
    </message>
    <message>
      <source>The point clouds hold no points.</source>
      <translation>Die Punktwolken enthalten keine Punkte.</translation>
    </message>
    <message>
      <source>The point clouds span too many cells. Choose larger ones, or fewer clouds.</source>
      <translation>Die Punktwolken umfassen zu viele Zellen. Wählen Sie größere Zellen oder weniger Punktwolken.</translation>
    </message>
    <message>
      <source>The polygons of fallen forest</source>
      <translation>Die Polygone des geworfenen Waldes</translation>
    </message>
    <message>
      <source>The polygons' regions were not used, since the plots were given no regions.</source>
      <translation>Die Regionen der Polygone wurden nicht verwendet, weil für die Probeflächen keine Regionen angegeben sind.</translation>
    </message>
    <message>
      <source>The predictors are collinear at the plots: one is constant, or follows from the others. Remove that predictor.</source>
      <translation>Die Prädiktoren sind auf den Probeflächen kollinear: Einer ist konstant oder folgt aus den anderen. Entfernen Sie diesen Prädiktor.</translation>
    </message>
    <message>
      <source>The priors do not suit these plots: they scatter by {found} about their regression, where the model expects {expected}. Use the automatic priors, which need no units.</source>
      <translation>Die Priors passen nicht zu diesen Probeflächen: Sie streuen um {found} um ihre Regression, das Modell erwartet {expected}. Verwenden Sie die automatischen Priors, die keine Einheiten brauchen.</translation>
    </message>
    <message>
      <source>The project's plots</source>
      <translation>Die Probeflächen des Projekts</translation>
    </message>
    <message>
      <source>The radii in the field “{field}” rise with the volumes, as a basal area does. Choose the field with the plots' radius in metres, or enter one radius for all.</source>
      <translation>Die Radien im Feld „{field}“ steigen mit den Volumen, wie eine Grundfläche. Wählen Sie das Feld mit dem Radius in Metern, oder geben Sie einen Radius für alle an.</translation>
    </message>
    <message>
      <source>The raster has no data in the map's extent. Check the extent.</source>
      <translation>Das Raster hat in der Ausdehnung der Karte keine Daten. Prüfen Sie die Ausdehnung.</translation>
    </message>
    <message>
      <source>The raster's cells ({size} m) are larger than a plot, so the intervals of small polygons are too narrow. Use a finer raster if there is one.</source>
      <translation>Die Rasterzellen ({size} m) sind größer als eine Probefläche; die Intervalle kleiner Polygone sind daher zu eng. Verwenden Sie nach Möglichkeit ein feineres Raster.</translation>
    </message>
    <message>
      <source>The raster's values at the plots are about {height}, too high for trees in metres. If it is a surface model, choose its terrain model too. If they are decimetres or centimetres, choose that unit.</source>
      <translation>Die Rasterwerte an den Probeflächen liegen bei {height}, zu hoch für Bäume in Metern. Ist es ein Oberflächenmodell, wählen Sie auch sein Geländemodell. Sind es Dezimeter oder Zentimeter, wählen Sie diese Einheit.</translation>
    </message>
    <message>
      <source>The receipts' error must be from 0 to 100%.</source>
      <translation>Der Fehler der Abfuhrmengen muss zwischen 0 und 100 % liegen.</translation>
    </message>
    <message>
      <source>The report is saved as {path}.</source>
      <translation>Der Bericht ist als {path} gespeichert.</translation>
    </message>
    <message>
      <source>The results are among your unsaved edits of “{name}”.</source>
      <translation>Die Ergebnisse gehören zu Ihren ungespeicherten Änderungen an „{name}“.</translation>
    </message>
    <message>
      <source>The results are in the temporary layer “{name}”. Save it to keep them.</source>
      <translation>Die Ergebnisse stehen im temporären Layer „{name}“. Speichern Sie ihn, um sie zu behalten.</translation>
    </message>
    <message>
      <source>The results are saved in the layer “{name}”.</source>
      <translation>Die Ergebnisse sind im Layer „{name}“ gespeichert.</translation>
    </message>
    <message>
      <source>The results were not written to the layer.</source>
      <translation>Die Ergebnisse wurden nicht in den Layer geschrieben.</translation>
    </message>
    <message>
      <source>The results were taken out of the layer again.</source>
      <translation>Die Ergebnisse wurden wieder aus dem Layer entfernt.</translation>
    </message>
    <message>
      <source>The run was stopped, since one of its layers was removed.</source>
      <translation>Die Berechnung wurde beendet, weil einer ihrer Layer entfernt wurde.</translation>
    </message>
    <message>
      <source>The saved model: {description}</source>
      <translation>Das gespeicherte Modell: {description}</translation>
    </message>
    <message>
      <source>The shares of 1 parcel are less than the whole. The rest counts as “(no owner)”: {names}</source>
      <translation>Die Anteile von 1 Grundstück ergeben weniger als das Ganze. Der Rest zählt als „(ohne Eigentümer)“: {names}</translation>
    </message>
    <message>
      <source>The shares of 1 parcel are more than the whole, and were scaled down: {names}</source>
      <translation>Die Anteile von 1 Grundstück ergeben mehr als das Ganze und wurden verkleinert: {names}</translation>
    </message>
    <message>
      <source>The shares of {count} parcels are less than the whole. The rest counts as “(no owner)”: {names}</source>
      <translation>Die Anteile von {count} Grundstücken ergeben weniger als das Ganze. Der Rest zählt als „(ohne Eigentümer)“: {names}</translation>
    </message>
    <message>
      <source>The shares of {count} parcels are more than the whole, and were scaled down: {names}</source>
      <translation>Die Anteile von {count} Grundstücken ergeben mehr als das Ganze und wurden verkleinert: {names}</translation>
    </message>
    <message>
      <source>The species are estimated for the statement as a whole, and each line is split in the same proportions.</source>
      <translation>Die Baumarten sind für den ganzen Nachweis geschätzt, und jede Zeile ist im selben Verhältnis aufgeteilt.</translation>
    </message>
    <message>
      <source>The species are negative, or add up to more than the volume, in: {names}. Choose fields that split the volume, in its unit.</source>
      <translation>Die Baumarten sind negativ oder ergeben mehr als den Vorrat bei: {names}. Wählen Sie Felder, die den Vorrat aufteilen, in seiner Einheit.</translation>
    </message>
    <message>
      <source>The species' losses add up to the total. Each has an interval of its own.</source>
      <translation>Die Mengen der Baumarten ergeben zusammen die Gesamtmenge. Jede hat ihr eigenes Intervall.</translation>
    </message>
    <message>
      <source>The stand map and the plots differ by more than the map's bias allows. Check that both hold standing volume in one unit, and their years. If so, raise that bias.</source>
      <translation>Bestandeskarte und Probeflächen weichen stärker voneinander ab, als der Gesamtfehler der Karte erlaubt. Prüfen Sie, ob beide stehenden Vorrat in derselben Einheit angeben, und ihre Jahre. Wenn ja, erhöhen Sie diesen Fehler.</translation>
    </message>
    <message>
      <source>The stand map's bias must be from 0 to 200%.</source>
      <translation>Der Gesamtfehler der Bestandeskarte muss zwischen 0 und 200 % liegen.</translation>
    </message>
    <message>
      <source>The stand map's volumes may be off together, by up to {bias}%.</source>
      <translation>Die Vorräte der Bestandeskarte können gemeinsam um bis zu {bias} % abweichen.</translation>
    </message>
    <message>
      <source>The stands are too large. Check the layer and its CRS.</source>
      <translation>Die Bestände sind zu groß. Prüfen Sie den Layer und sein KBS.</translation>
    </message>
    <message>
      <source>The stands of the management plan, in place of plots or beside them</source>
      <translation>Die Bestände der Forsteinrichtung, statt der Probeflächen oder zusätzlich</translation>
    </message>
    <message>
      <source>The stands' field with the volume per hectare, in the same unit as any plots</source>
      <translation>Das Feld der Bestände mit dem Vorrat je Hektar, in derselben Einheit wie etwaige Probeflächen</translation>
    </message>
    <message>
      <source>The stands' species were read as shares of {whole}, not as volumes.</source>
      <translation>Die Baumarten der Bestände wurden als Anteile an {whole} gelesen, nicht als Vorräte.</translation>
    </message>
    <message>
      <source>The statements are saved as {path}.</source>
      <translation>Die Schadensnachweise sind als {path} gespeichert.</translation>
    </message>
    <message>
      <source>The surface lies below the terrain at the plots. Check that the two are not swapped, and that the first is not a canopy height model already.</source>
      <translation>Die Oberfläche liegt an den Probeflächen unter dem Gelände. Prüfen Sie, ob beide vertauscht sind oder das erste Raster schon ein Kronenhöhenmodell ist.</translation>
    </message>
    <message>
      <source>The taper must be a distance in metres, or 0 for none.</source>
      <translation>Der Taper muss eine Entfernung in Metern sein, oder 0 für keinen.</translation>
    </message>
    <message>
      <source>The template “{path}” is missing or cannot be read. Choose another, or the built-in statement, in the menu of the dialog's button “Statements…”.</source>
      <translation>Die Vorlage „{path}“ fehlt oder ist nicht lesbar. Wählen Sie im Dialog, im Menü der Schaltfläche für die Nachweise, eine andere oder die eingebaute.</translation>
    </message>
    <message>
      <source>The template “{path}” leaves no room for the statement. Keep {width} × {height} mm of each page free, or draw a rectangle there with the item id “body”.</source>
      <translation>Die Vorlage „{path}“ lässt keinen Platz für den Schadensnachweis. Lassen Sie auf jeder Seite {width} × {height} mm frei, oder zeichnen Sie dort ein Rechteck mit der Elementkennung „body“.</translation>
    </message>
    <message>
      <source>The template “{path}” needs the picture “{picture}”, which is missing.</source>
      <translation>Die Vorlage „{path}“ braucht das Bild „{picture}“, das fehlt.</translation>
    </message>
    <message>
      <source>The threshold must be a number.</source>
      <translation>Die Schwelle muss eine Zahl sein.</translation>
    </message>
    <message>
      <source>The tiles have different CRSs</source>
      <translation>Die Kacheln haben verschiedene KBS</translation>
    </message>
    <message>
      <source>The tiles have different cell sizes</source>
      <translation>Die Kacheln haben verschiedene Zellgrößen</translation>
    </message>
    <message>
      <source>The tiles lie too far apart to be in one CRS.</source>
      <translation>Die Kacheln liegen zu weit auseinander, um in einem KBS zu sein.</translation>
    </message>
    <message>
      <source>The tiles name no CRS. Assign the right one in the layer's properties.</source>
      <translation>Die Kacheln nennen kein KBS. Weisen Sie in den Layereigenschaften das richtige zu.</translation>
    </message>
    <message>
      <source>The tiles' heights have different units</source>
      <translation>Die Höhen der Kacheln haben verschiedene Einheiten</translation>
    </message>
    <message>
      <source>The trees of 1 plot seem to be measured in another unit than the rest, or as girths. Convert them: {names}</source>
      <translation>Die Bäume von 1 Probefläche scheinen in einer anderen Einheit als die übrigen oder als Umfang gemessen zu sein. Rechnen Sie sie um: {names}</translation>
    </message>
    <message>
      <source>The trees of 1 plot seem to be on another, whose id is the same as a number. Keep the ids as text in the tree list: {names}</source>
      <translation>Die Bäume von 1 Probefläche scheinen bei einer anderen zu stehen, deren Kennung als Zahl dieselbe ist. Führen Sie die Kennungen in der Baumliste als Text: {names}</translation>
    </message>
    <message>
      <source>The trees of 1 plot that is not among the plots were left out: {names}</source>
      <translation>Die Bäume 1 Fläche, die nicht unter den Probeflächen ist, wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>The trees of {count} plots seem to be measured in another unit than the rest, or as girths. Convert them: {names}</source>
      <translation>Die Bäume von {count} Probeflächen scheinen in einer anderen Einheit als die übrigen oder als Umfang gemessen zu sein. Rechnen Sie sie um: {names}</translation>
    </message>
    <message>
      <source>The trees of {count} plots seem to be on others, whose ids are the same as numbers. Keep the ids as text in the tree list: {names}</source>
      <translation>Die Bäume von {count} Probeflächen scheinen bei anderen zu stehen, deren Kennungen als Zahl dieselben sind. Führen Sie die Kennungen in der Baumliste als Text: {names}</translation>
    </message>
    <message>
      <source>The trees of {count} plots that are not among the plots were left out: {names}</source>
      <translation>Die Bäume von {count} Flächen, die nicht unter den Probeflächen sind, wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>The trees' own volumes are about {times} times what their sizes suggest. They must be in m³ per tree: not in litres, cubic feet or per hectare. Check the diameters' unit too.</source>
      <translation>Die angegebenen Baumvolumen sind etwa das {times}-Fache dessen, was die Maße erwarten lassen. Sie müssen in m³ je Baum stehen, nicht in Litern, Kubikfuß oder je Hektar. Prüfen Sie auch die Einheit der Durchmesser.</translation>
    </message>
    <message>
      <source>The unfinished lots, with the most timber first. The workbook has them as a sheet.</source>
      <translation>Die unfertigen Lose, das mit dem meisten Holz zuerst. Die Arbeitsmappe hat sie als Blatt.</translation>
    </message>
    <message>
      <source>The usual plot has a basal area of {area} m²/ha and {stems} stems per hectare, which is unlikely for trees of this size. Check the radius, the factor or the weights, and that the diameters are no girths.</source>
      <translation>Die typische Probefläche hat eine Grundfläche von {area} m²/ha und {stems} Stämme je Hektar, was für Bäume dieser Größe unwahrscheinlich ist. Prüfen Sie den Radius, den Zählfaktor oder die Gewichte, und ob die Durchmesser nicht Umfänge sind.</translation>
    </message>
    <message>
      <source>The variogram of what height leaves unexplained. Where it is low, a known volume says much about its surroundings. Larger points stand for more pairs.</source>
      <translation>Das Variogramm dessen, was die Höhe nicht erklärt. Wo es niedrig ist, sagt ein bekannter Vorrat viel über seine Umgebung. Größere Punkte stehen für mehr Paare.</translation>
    </message>
    <message>
      <source>The volumes (about {volume} m³/ha) are some {factor} times too high for trees {height} m tall. Check that they are cubic metres per hectare.</source>
      <translation>Die Volumen (etwa {volume} m³/ha) sind für {height} m hohe Bäume rund {factor}-mal zu hoch. Prüfen Sie, ob es Kubikmeter je Hektar sind.</translation>
    </message>
    <message>
      <source>The volumes (about {volume} m³/ha) are some {factor} times too low for trees {height} m tall. If they are per plot, multiply them by {plots} to get them per hectare. Otherwise check their unit, and that of the heights.</source>
      <translation>Die Volumen (etwa {volume} m³/ha) sind für {height} m hohe Bäume rund {factor}-mal zu niedrig. Gelten sie je Probefläche, multiplizieren Sie sie mit {plots}, um Hektarwerte zu erhalten. Prüfen Sie sonst ihre Einheit und die der Höhen.</translation>
    </message>
    <message>
      <source>The volumes follow exactly from the predictors, so they say nothing about the uncertainty. Choose the field with the volumes measured on the ground.</source>
      <translation>Die Vorräte folgen exakt aus den Prädiktoren und sagen daher nichts über die Unsicherheit. Wählen Sie das Feld mit den im Gelände gemessenen Vorräten.</translation>
    </message>
    <message>
      <source>The volumes have years of their own, so a growth in all would count twice. Set it to 0, under “What fell”.</source>
      <translation>Die Vorräte haben eigene Jahre, daher würde ein Zuwachs insgesamt doppelt zählen. Setzen Sie ihn unter „Was gefallen ist“ auf 0.</translation>
    </message>
    <message>
      <source>The volumes rise with the stands' areas, so they seem to be those of whole stands. Choose the field with the volume per hectare.</source>
      <translation>Die Vorräte steigen mit der Fläche der Bestände und scheinen daher für ganze Bestände zu gelten. Wählen Sie das Feld mit dem Vorrat je Hektar.</translation>
    </message>
    <message>
      <source>The volumes were grown to the storm by their years, so a growth in all would count twice. Set it to 0, or give no years.</source>
      <translation>Die Vorräte wurden nach ihren Jahren bis zum Sturm fortgeschrieben, daher würde ein Zuwachs insgesamt doppelt zählen. Setzen Sie ihn auf 0, oder geben Sie keine Jahre an.</translation>
    </message>
    <message>
      <source>The volumes were grown up to {year}, by {mean}% on average.</source>
      <translation>Die Vorräte wurden bis {year} fortgeschrieben, im Mittel um {mean} %.</translation>
    </message>
    <message>
      <source>The waypoints are saved as {path}.</source>
      <translation>Die Wegpunkte sind als {path} gespeichert.</translation>
    </message>
    <message>
      <source>The workbook has all unfinished lots.</source>
      <translation>Die Arbeitsmappe enthält alle unfertigen Lose.</translation>
    </message>
    <message>
      <source>The workbook is saved as {path}.</source>
      <translation>Die Arbeitsmappe ist als {path} gespeichert.</translation>
    </message>
    <message>
      <source>The {count} largest groups; the report has all.</source>
      <translation>Die {count} größten Gruppen; der Bericht enthält alle.</translation>
    </message>
    <message>
      <source>Their figures are kept in {path}.</source>
      <translation>Ihre Zahlen sind in {path} aufbewahrt.</translation>
    </message>
    <message>
      <source>There are damage classes, but no field with the damage.</source>
      <translation>Es gibt Schadklassen, aber kein Feld mit dem Schadanteil.</translation>
    </message>
    <message>
      <source>There are no polygons to estimate.</source>
      <translation>Es gibt keine Polygone zum Schätzen.</translation>
    </message>
    <message>
      <source>There are too few usable plots: {count}, where this model needs at least {needed}. Add plots, or use fewer regions and predictors.</source>
      <translation>Es gibt zu wenige brauchbare Probeflächen: {count}; dieses Modell braucht mindestens {needed}. Ergänzen Sie Probeflächen, oder verwenden Sie weniger Regionen und Prädiktoren.</translation>
    </message>
    <message>
      <source>There are {count} plots, and Stan's limit is {limit}. Use the built-in sampler.</source>
      <translation>Es sind {count} Probeflächen, die Grenze für Stan liegt bei {limit}. Verwenden Sie das eingebaute Rechenverfahren.</translation>
    </message>
    <message>
      <source>There are {count} plots, and beside a stand map the limit is {limit}. So many plots need no stand map: leave it out.</source>
      <translation>Es sind {count} Probeflächen, und neben einer Bestandeskarte liegt die Grenze bei {limit}. So viele Probeflächen brauchen keine Bestandeskarte: Lassen Sie sie weg.</translation>
    </message>
    <message>
      <source>There are {count} plots, and the limit is {limit}. Keep those nearest the storm.</source>
      <translation>Es sind {count} Probeflächen, die Grenze liegt bei {limit}. Behalten Sie die, die dem Sturm am nächsten liegen.</translation>
    </message>
    <message>
      <source>There are {count} polygons, and the limit is {limit}. Run them in parts.</source>
      <translation>Es sind {count} Polygone, die Grenze liegt bei {limit}. Rechnen Sie sie in Teilen.</translation>
    </message>
    <message>
      <source>There are {count} receipts, and the limit is {limit}. Join them into larger lots.</source>
      <translation>Es gibt {count} Abfuhrmengen, die Grenze liegt bei {limit}. Fassen Sie sie zu größeren Losen zusammen.</translation>
    </message>
    <message>
      <source>There are {count} species, and the limit is {limit}. Leave out the rare ones.</source>
      <translation>Es gibt {count} Baumarten, die Grenze liegt bei {limit}. Lassen Sie die seltenen weg.</translation>
    </message>
    <message>
      <source>There are {count} stands, and the limit is {limit}. Keep those nearest the storm.</source>
      <translation>Es sind {count} Bestände, und die Grenze liegt bei {limit}. Behalten Sie die, die dem Sturm am nächsten liegen.</translation>
    </message>
    <message>
      <source>There are {rows} rows for {count} plots, where each plot needs one.</source>
      <translation>Es gibt {rows} Zeilen für {count} Probeflächen; jede braucht genau eine.</translation>
    </message>
    <message>
      <source>There are {rows} rows for {count} stands, where each stand needs one. Add up the volumes of each stand's species or storeys, or filter the layer to one year.</source>
      <translation>Es gibt {rows} Zeilen für {count} Bestände, aber jeder Bestand braucht genau eine. Addieren Sie die Vorräte der Baumarten oder Schichten jedes Bestandes, oder filtern Sie den Layer auf ein Jahr.</translation>
    </message>
    <message>
      <source>There is a price for “{name}”, which is not among the model's species ({names}). Choose the plots' fields of species, or give one price for all.</source>
      <translation>Es gibt einen Preis für „{name}“, das nicht zu den Baumarten des Modells gehört ({names}). Wählen Sie die Baumartenfelder der Probeflächen, oder geben Sie einen Preis für alle an.</translation>
    </message>
    <message>
      <source>There is no room for a plot in standing forest. Of {tried} places tried, {on_data} lie wholly on raster data, {tall} of those are tall enough, and {clear} of those are clear of blowdowns and plots. A raster must cover the standing forest too. Or try a smaller radius, a lower minimum height or more allowed ground.</source>
      <translation>Im stehenden Wald ist kein Platz für eine Probefläche. Von {tried} geprüften Stellen liegen {on_data} ganz auf Rasterdaten, {tall} davon sind hoch genug und {clear} davon frei von Windwürfen und Probeflächen. Das Raster muss auch den stehenden Wald abdecken. Oder versuchen Sie einen kleineren Radius, eine geringere Mindesthöhe oder mehr erlaubte Fläche.</translation>
    </message>
    <message>
      <source>There is not enough memory. Use fewer features or a coarser raster.</source>
      <translation>Der Arbeitsspeicher reicht nicht. Verwenden Sie weniger Objekte oder ein gröberes Raster.</translation>
    </message>
    <message>
      <source>There is room for only {found} of the {count} plots.</source>
      <translation>Es ist nur Platz für {found} der {count} Probeflächen.</translation>
    </message>
    <message>
      <source>These are the {listed} greatest losses of {count}. The workbook has all.</source>
      <translation>Dies sind die {listed} größten Schäden von {count}. Die Arbeitsmappe enthält alle.</translation>
    </message>
    <message>
      <source>These errors are those of single plots; large polygons and totals are known better. Where plots lie in clusters, random folds flatter the model.</source>
      <translation>Diese Fehler gelten für einzelne Probeflächen; große Polygone und Summen sind genauer bekannt. Liegen die Probeflächen in Trakten, schmeicheln zufällige Teilmengen dem Modell.</translation>
    </message>
    <message>
      <source>These plot ids occur more than once: {names}. The plots need one row each, and a field that tells them apart.</source>
      <translation>Diese Kennungen von Probeflächen kommen mehrfach vor: {names}. Die Probeflächen brauchen je eine Zeile und ein Feld, das sie unterscheidet.</translation>
    </message>
    <message>
      <source>These plots have no centre, or several: {names}. Check their names, and write each centre in its plot's first row.</source>
      <translation>Diese Probeflächen haben keine Mitte oder mehrere: {names}. Prüfen Sie ihre Namen, und schreiben Sie jede Mitte in die erste Zeile ihrer Probefläche.</translation>
    </message>
    <message>
      <source>These plots have no fold: {names}. Give each one.</source>
      <translation>Diese Probeflächen gehören zu keiner Teilmenge: {names}. Ordnen Sie jede einer zu.</translation>
    </message>
    <message>
      <source>These plots need a radius in metres: {names}. Enter one, or choose its field.</source>
      <translation>Diese Probeflächen brauchen einen Radius in Metern: {names}. Geben Sie einen ein, oder wählen Sie sein Feld.</translation>
    </message>
    <message>
      <source>These plots should narrow the total's interval from {now} to {then} {unit}.</source>
      <translation>Diese Probeflächen sollten das Intervall der Gesamtmenge von {now} auf {then} {unit} einengen.</translation>
    </message>
    <message>
      <source>These point clouds have another CRS than the first: {names}. Keep each CRS in a folder of its own.</source>
      <translation>Diese Punktwolken haben ein anderes KBS als die erste: {names}. Legen Sie jedes KBS in einen eigenen Ordner.</translation>
    </message>
    <message>
      <source>These polygons have an impossible hauled volume: {names}. Correct it, or empty it where nothing is finished.</source>
      <translation>Diese Polygone haben eine unmögliche Abfuhrmenge: {names}. Korrigieren Sie sie, oder leeren Sie sie, wo nichts abgeschlossen ist.</translation>
    </message>
    <message>
      <source>These polygons were changed or deleted during the run: {names}. Run again.</source>
      <translation>Diese Polygone wurden während der Berechnung geändert oder gelöscht: {names}. Starten Sie erneut.</translation>
    </message>
    <message>
      <source>These results were saved with the project.</source>
      <translation>Diese Ergebnisse wurden mit dem Projekt gespeichert.</translation>
    </message>
    <message>
      <source>These tiles are cut short or damaged: {names}. Download or copy them again, or take them out of the folder.</source>
      <translation>Diese Kacheln sind unvollständig oder beschädigt: {names}. Laden oder kopieren Sie sie noch einmal, oder nehmen Sie sie aus dem Ordner.</translation>
    </message>
    <message>
      <source>These tiles were converted, and their copies must stay in “{folder}”: {names}.</source>
      <translation>Diese Kacheln wurden umgewandelt, und ihre Kopien müssen in „{folder}“ bleiben: {names}.</translation>
    </message>
    <message>
      <source>They seem to be one per species or per visit. Add up the species' volumes of each plot, or filter the layer to one visit.</source>
      <translation>Es scheint eine je Baumart oder je Aufnahme zu sein. Addieren Sie die Baumarten jeder Probefläche, oder filtern Sie den Layer auf eine Aufnahme.</translation>
    </message>
    <message>
      <source>They seem to be trees. Make plot volumes from the tree list first.</source>
      <translation>Es scheinen Bäume zu sein. Berechnen Sie zuerst aus der Baumliste die Volumen der Probeflächen.</translation>
    </message>
    <message>
      <source>This model</source>
      <translation>Dieses Modell</translation>
    </message>
    <message>
      <source>This model comes from other plots, and the intervals hold only if this forest is just like theirs. Enter a shared error: 25% is the advice for a borrowed model.</source>
      <translation>Dieses Modell stammt von anderen Probeflächen; die Intervalle gelten nur, wenn dieser Wald ihrem genau gleicht. Geben Sie einen gemeinsamen Fehler an: Für ein geliehenes Modell sind 25 % ratsam.</translation>
    </message>
    <message>
      <source>This model comes from other plots, so the shared error is now 25%. You can change it under “What fell”.</source>
      <translation>Dieses Modell stammt von anderen Probeflächen, daher beträgt der gemeinsame Fehler nun 25 %. Sie können ihn unter „Was gefallen ist“ ändern.</translation>
    </message>
    <message>
      <source>This model was fitted elsewhere and holds no plots, so it could not be tested on any.</source>
      <translation>Dieses Modell wurde anderswo angepasst und enthält keine Probeflächen, daher ließ es sich an keiner prüfen.</translation>
    </message>
    <message>
      <source>This raster is not like the one that the model was fitted on: the plots are {now} high on it, and were {then}. Check its units and date, or fit the model again.</source>
      <translation>Dieses Raster gleicht nicht dem, auf dem das Modell angepasst wurde: Die Probeflächen sind darauf {now} hoch und waren es {then}. Prüfen Sie Einheit und Datum, oder passen Sie das Modell erneut an.</translation>
    </message>
    <message>
      <source>This run ends at a loss of 0.</source>
      <translation>Dieser Lauf ergibt kein Schadholz.</translation>
    </message>
    <message>
      <source>This run has a grave warning.</source>
      <translation>Dieser Lauf hat eine schwere Warnung.</translation>
    </message>
    <message>
      <source>This storm is made up, so its true loss is known: {total} m³. Each polygon's is in the field “true_loss”, and follows the damage classes {classes}.</source>
      <translation>Dieser Sturm ist erfunden, sein wahres Schadholz ist also bekannt: {total} m³. Das jedes Polygons steht im Feld „true_loss“ und folgt den Schadklassen {classes}.</translation>
    </message>
    <message>
      <source>Threshold</source>
      <translation>Schwelle</translation>
    </message>
    <message>
      <source>Threshold, for the chance of a greater loss</source>
      <translation>Schwelle, für die Wahrscheinlichkeit einer größeren Menge</translation>
    </message>
    <message>
      <source>Ticket number</source>
      <translation>Lieferscheinnummer</translation>
    </message>
    <message>
      <source>Timber Loss by Owner…</source>
      <translation>Schadholz je Eigentümer…</translation>
    </message>
    <message>
      <source>Timber loss</source>
      <translation>Schadholz</translation>
    </message>
    <message>
      <source>Timber loss by owner</source>
      <translation>Schadholz je Eigentümer</translation>
    </message>
    <message>
      <source>Timber loss by parcel</source>
      <translation>Schadholz je Grundstück</translation>
    </message>
    <message>
      <source>Title</source>
      <translation>Titel</translation>
    </message>
    <message>
      <source>Title and author</source>
      <translation>Titel und Verfasser</translation>
    </message>
    <message>
      <source>Title, such as the storm's name</source>
      <translation>Titel, etwa der Name des Sturms</translation>
    </message>
    <message>
      <source>To repeat it</source>
      <translation>Zum Wiederholen</translation>
    </message>
    <message>
      <source>To the best of my knowledge, the land and the damage are as stated here.</source>
      <translation>Die Flächen und der Schaden sind nach meinem besten Wissen richtig angegeben.</translation>
    </message>
    <message>
      <source>Too many tiles are stored from the north, and too many from the south. Put each kind into a folder of its own.</source>
      <translation>Zu viele Kacheln sind von Norden her gespeichert und zu viele von Süden her. Legen Sie jede Art in einen eigenen Ordner.</translation>
    </message>
    <message>
      <source>Topic</source>
      <translation>Thema</translation>
    </message>
    <message>
      <source>Total</source>
      <translation>Gesamt</translation>
    </message>
    <message>
      <source>Total loss</source>
      <translation>Gesamtmenge</translation>
    </message>
    <message>
      <source>Total loss, lower bound</source>
      <translation>Gesamtmenge, Untergrenze</translation>
    </message>
    <message>
      <source>Total loss, upper bound</source>
      <translation>Gesamtmenge, Obergrenze</translation>
    </message>
    <message>
      <source>Totals</source>
      <translation>Summen</translation>
    </message>
    <message>
      <source>Totals ({unit})</source>
      <translation>Summen ({unit})</translation>
    </message>
    <message>
      <source>Totals by</source>
      <translation>Summen nach</translation>
    </message>
    <message>
      <source>Totals of an earlier run, or an edition</source>
      <translation>Summen eines früheren Laufs oder eine Fassung</translation>
    </message>
    <message>
      <source>Tree</source>
      <translation>Baum</translation>
    </message>
    <message>
      <source>Tree height (m)</source>
      <translation>Baumhöhe (m)</translation>
    </message>
    <message>
      <source>Tree list</source>
      <translation>Baumliste</translation>
    </message>
    <message>
      <source>Tree list or tally sheet</source>
      <translation>Baumliste oder Aufnahmeblatt</translation>
    </message>
    <message>
      <source>Tree {name}</source>
      <translation>Der Baum {name}</translation>
    </message>
    <message>
      <source>Trees counted</source>
      <translation>Gezählte Bäume</translation>
    </message>
    <message>
      <source>Trees that the field “{field}” calls {values} were left out: {count}</source>
      <translation>Bäume, die im Feld „{field}“ {values} heißen, wurden weggelassen: {count}</translation>
    </message>
    <message>
      <source>Trees without a plot id were taken to be of the plot above them.</source>
      <translation>Bäume ohne Kennung der Probefläche wurden der Probefläche über ihnen zugerechnet.</translation>
    </message>
    <message>
      <source>Trees' plot</source>
      <translation>Probefläche der Bäume</translation>
    </message>
    <message>
      <source>True total loss</source>
      <translation>Wahre Gesamtmenge</translation>
    </message>
    <message>
      <source>Try an example</source>
      <translation>Beispiel ausprobieren</translation>
    </message>
    <message>
      <source>Unit of the diameters</source>
      <translation>Einheit der Durchmesser</translation>
    </message>
    <message>
      <source>Unit of the heights</source>
      <translation>Einheit der Höhen</translation>
    </message>
    <message>
      <source>Unit of the loss</source>
      <translation>Einheit der Menge</translation>
    </message>
    <message>
      <source>Upper {level}% bound</source>
      <translation>Obere {level}-%-Grenze</translation>
    </message>
    <message>
      <source>Use at least 1 chain, 10 iterations of each kind, and a seed of at least 0.</source>
      <translation>Verwenden Sie mindestens 1 Kette, 10 Iterationen jeder Art und einen Startwert ab 0.</translation>
    </message>
    <message>
      <source>Use at least 2 folds, or 0 to leave out one plot at a time.</source>
      <translation>Verwenden Sie mindestens 2 Teilmengen, oder 0, um je eine Probefläche auszulassen.</translation>
    </message>
    <message>
      <source>Use the built-in statement</source>
      <translation>Eingebaute Vorlage verwenden</translation>
    </message>
    <message>
      <source>Value</source>
      <translation>Wert</translation>
    </message>
    <message>
      <source>Variance of a single cell τ²</source>
      <translation>Varianz einer einzelnen Zelle τ²</translation>
    </message>
    <message>
      <source>Variance of β</source>
      <translation>Varianz von β</translation>
    </message>
    <message>
      <source>Volume</source>
      <translation>Menge</translation>
    </message>
    <message>
      <source>Volume (m³/ha)</source>
      <translation>Vorrat (m³/ha)</translation>
    </message>
    <message>
      <source>Volume against height</source>
      <translation>Vorrat über der Höhe</translation>
    </message>
    <message>
      <source>Volume equation</source>
      <translation>Volumenfunktion</translation>
    </message>
    <message>
      <source>Volume of a load</source>
      <translation>Menge der Fuhre</translation>
    </message>
    <message>
      <source>Volume over bark (m³)</source>
      <translation>Volumen mit Rinde (m³)</translation>
    </message>
    <message>
      <source>Volume per hectare</source>
      <translation>Vorrat je Hektar</translation>
    </message>
    <message>
      <source>Volume per tree (m³), where it is known</source>
      <translation>Volumen je Baum (m³), wo es bekannt ist</translation>
    </message>
    <message>
      <source>Volume under bark (m³)</source>
      <translation>Volumen ohne Rinde (m³)</translation>
    </message>
    <message>
      <source>Volumes are by your own equation.</source>
      <translation>Die Volumen stammen aus Ihrer eigenen Funktion.</translation>
    </message>
    <message>
      <source>Volumes are by {equation}, for all species.</source>
      <translation>Die Volumen sind für alle Baumarten {equation}.</translation>
    </message>
    <message>
      <source>Volumes of the plots ({unit}/ha)</source>
      <translation>Vorräte der Probeflächen ({unit}/ha)</translation>
    </message>
    <message>
      <source>Volumes that the model rests on ({unit}/ha)</source>
      <translation>Vorräte, auf denen das Modell beruht ({unit}/ha)</translation>
    </message>
    <message>
      <source>Warning</source>
      <translation>Warnung</translation>
    </message>
    <message>
      <source>Warnings</source>
      <translation>Warnungen</translation>
    </message>
    <message>
      <source>Waypoints</source>
      <translation>Wegpunkte</translation>
    </message>
    <message>
      <source>Weights (trees per hectare)</source>
      <translation>Gewichte (Stammzahl je Hektar)</translation>
    </message>
    <message>
      <source>What are the prices paid for?</source>
      <translation>Wofür gelten die Preise?</translation>
    </message>
    <message>
      <source>What do the loads and receipts measure?</source>
      <translation>Was messen die Fuhren und Abfuhrmengen?</translation>
    </message>
    <message>
      <source>What fell</source>
      <translation>Was gefallen ist</translation>
    </message>
    <message>
      <source>What fell is in “{field}”, read as shares from 0 to 1, not as percent.</source>
      <translation>Der gefallene Anteil steht in „{field}“ und wurde als Anteil von 0 bis 1 gelesen, nicht als Prozent.</translation>
    </message>
    <message>
      <source>What to clear next</source>
      <translation>Als Nächstes aufarbeiten</translation>
    </message>
    <message>
      <source>What to clear next needs a load book, or a field that marks the finished polygons.</source>
      <translation>Die Liste der nächsten Lose braucht ein Fuhrenbuch oder ein Feld, das fertige Polygone markiert.</translation>
    </message>
    <message>
      <source>What to clear next, as GPX…</source>
      <translation>Nächste Lose als GPX…</translation>
    </message>
    <message>
      <source>What to clear next, as waypoints</source>
      <translation>Nächste Lose als Wegpunkte</translation>
    </message>
    <message>
      <source>What was assumed</source>
      <translation>Was angenommen wurde</translation>
    </message>
    <message>
      <source>When the tiles of “{name}” were joined, the heights stepped along the edges of: {names}. Mend these tiles, and join them again.</source>
      <translation>Beim Verbinden der Kacheln von „{name}“ sprangen die Höhen an den Rändern von: {names}. Berichtigen Sie diese Kacheln, und verbinden Sie sie erneut.</translation>
    </message>
    <message>
      <source>Where the uncertainty comes from</source>
      <translation>Woher die Unsicherheit kommt</translation>
    </message>
    <message>
      <source>Where we stand</source>
      <translation>Stand der Aufarbeitung</translation>
    </message>
    <message>
      <source>Which</source>
      <translation>Welche</translation>
    </message>
    <message>
      <source>Width of the {level}% interval</source>
      <translation>Breite des {level}-%-Intervalls</translation>
    </message>
    <message>
      <source>Willow</source>
      <translation>Weide</translation>
    </message>
    <message>
      <source>Windows keeps the name “{name}” for itself. Choose another.</source>
      <translation>Der Name „{name}“ ist unter Windows reserviert. Wählen Sie einen anderen.</translation>
    </message>
    <message>
      <source>With parcels, the totals are by owner. Choose “{field}” for subtotals instead.</source>
      <translation>Mit Grundstücken gelten die Summen je Eigentümer. Wählen Sie „{field}“ stattdessen für Zwischensummen.</translation>
    </message>
    <message>
      <source>Without fold {name}: {problem}</source>
      <translation>Ohne Teilmenge {name}: {problem}</translation>
    </message>
    <message>
      <source>Workbook</source>
      <translation>Arbeitsmappe</translation>
    </message>
    <message>
      <source>Workbooks (*.xlsx)</source>
      <translation>Arbeitsmappen (*.xlsx)</translation>
    </message>
    <message>
      <source>Workbook…</source>
      <translation>Arbeitsmappe…</translation>
    </message>
    <message>
      <source>Writing the report</source>
      <translation>Bericht wird erstellt</translation>
    </message>
    <message>
      <source>Writing the results</source>
      <translation>Ergebnisse werden geschrieben</translation>
    </message>
    <message>
      <source>Writing the statements</source>
      <translation>Schadensnachweise werden erstellt</translation>
    </message>
    <message>
      <source>Writing the workbook</source>
      <translation>Arbeitsmappe wird erstellt</translation>
    </message>
    <message>
      <source>X and Y</source>
      <translation>X und Y</translation>
    </message>
    <message>
      <source>X and Y seem to be swapped: the plots lie on the raster only if they are exchanged. X must be the easting or longitude, and Y the northing or latitude.</source>
      <translation>X und Y scheinen vertauscht: Nur umgekehrt liegen die Probeflächen auf dem Raster. X muss der Rechtswert oder die Länge sein, Y der Hochwert oder die Breite.</translation>
    </message>
    <message>
      <source>X, for plots without geometry</source>
      <translation>X, bei Probeflächen ohne Geometrie</translation>
    </message>
    <message>
      <source>Y, for plots without geometry</source>
      <translation>Y, bei Probeflächen ohne Geometrie</translation>
    </message>
    <message>
      <source>Year of the plots</source>
      <translation>Jahr der Aufnahme</translation>
    </message>
    <message>
      <source>Year of the stands</source>
      <translation>Jahr der Bestände</translation>
    </message>
    <message>
      <source>Year of the storm</source>
      <translation>Jahr des Sturms</translation>
    </message>
    <message>
      <source>Year of the storm, for plots or stands with years</source>
      <translation>Jahr des Sturms, für Probeflächen oder Bestände mit Jahresangabe</translation>
    </message>
    <message>
      <source>Year of the volume</source>
      <translation>Jahr des Vorrats</translation>
    </message>
    <message>
      <source>Yew</source>
      <translation>Eibe</translation>
    </message>
    <message>
      <source>Your equation gives 1 tree a negative volume. It got {equation}, or 0 without a height: {names}</source>
      <translation>Ihre Funktion gibt 1 Baum ein negatives Volumen. Er erhielt {equation}, ohne Höhe 0: {names}</translation>
    </message>
    <message>
      <source>Your equation gives {count} trees a negative volume. They got {equation}, or 0 without a height: {names}</source>
      <translation>Ihre Funktion gibt {count} Bäumen ein negatives Volumen. Sie erhielten {equation}, ohne Höhe 0: {names}</translation>
    </message>
    <message>
      <source>Your own expression</source>
      <translation>Eigener Ausdruck</translation>
    </message>
    <message>
      <source>Your own expression for a tree's volume (m³)</source>
      <translation>Eigener Ausdruck für das Volumen eines Baums (m³)</translation>
    </message>
    <message>
      <source>a bias that all plots share</source>
      <translation>einen gemeinsamen Fehler aller Probeflächen</translation>
    </message>
    <message>
      <source>a file</source>
      <translation>eine Datei</translation>
    </message>
    <message>
      <source>a price</source>
      <translation>Preis</translation>
    </message>
    <message>
      <source>cmdstanpy {package} needs CmdStan 2.37 or later, but found {version}. Install a newer one with “python -m cmdstanpy.install_cmdstan”, or an older cmdstanpy with “python -m pip install cmdstanpy==1.3.2”. Or choose the built-in sampler.</source>
      <translation>cmdstanpy {package} braucht CmdStan 2.37 oder neuer, hat aber {version} gefunden. Installieren Sie ein neueres mit „python -m cmdstanpy.install_cmdstan“ oder ein älteres cmdstanpy mit „python -m pip install cmdstanpy==1.3.2“. Oder wählen Sie das eingebaute Rechenverfahren.</translation>
    </message>
    <message>
      <source>d MMMM yyyy</source>
      <translation>d. MMMM yyyy</translation>
    </message>
    <message>
      <source>diameters in cm</source>
      <translation>Durchmesser in cm</translation>
    </message>
    <message>
      <source>diameters in dm</source>
      <translation>Durchmesser in dm</translation>
    </message>
    <message>
      <source>diameters in inches</source>
      <translation>Durchmesser in Zoll</translation>
    </message>
    <message>
      <source>diameters in m</source>
      <translation>Durchmesser in m</translation>
    </message>
    <message>
      <source>diameters in mm</source>
      <translation>Durchmesser in mm</translation>
    </message>
    <message>
      <source>edition {number} of {date}</source>
      <translation>Fassung {number} vom {date}</translation>
    </message>
    <message>
      <source>en</source>
      <translation>de</translation>
    </message>
    <message>
      <source>errors in the harvest factor and prices</source>
      <translation>Fehler in Erntefaktor und Preisen</translation>
    </message>
    <message>
      <source>errors in the outlines</source>
      <translation>Fehler in den Umrissen</translation>
    </message>
    <message>
      <source>errors in the share that fell</source>
      <translation>Fehler im gefallenen Anteil</translation>
    </message>
    <message>
      <source>errors of the receipts</source>
      <translation>Fehler der Abfuhrmengen</translation>
    </message>
    <message>
      <source>flat prior</source>
      <translation>flacher Prior</translation>
    </message>
    <message>
      <source>forest,storm,windthrow,timber,volume,canopy</source>
      <translation>Wald,Forst,Sturm,Windwurf,Schadholz,Vorrat,Kronenhöhe</translation>
    </message>
    <message>
      <source>form factor {factor} × basal area × height</source>
      <translation>Formzahl {factor} × Grundfläche × Höhe</translation>
    </message>
    <message>
      <source>girths in cm</source>
      <translation>Umfänge in cm</translation>
    </message>
    <message>
      <source>girths in inches</source>
      <translation>Umfänge in Zoll</translation>
    </message>
    <message>
      <source>girths in m</source>
      <translation>Umfänge in m</translation>
    </message>
    <message>
      <source>girths in mm</source>
      <translation>Umfänge in mm</translation>
    </message>
    <message>
      <source>goal</source>
      <translation>Ziel</translation>
    </message>
    <message>
      <source>growth since the volumes were found</source>
      <translation>den Zuwachs seit der Erhebung der Vorräte</translation>
    </message>
    <message>
      <source>hauled</source>
      <translation>abgefahren</translation>
    </message>
    <message>
      <source>height outside the plots' range</source>
      <translation>Höhe außerhalb der Spanne der Probeflächen</translation>
    </message>
    <message>
      <source>heights in centimetres</source>
      <translation>Höhen in Zentimetern</translation>
    </message>
    <message>
      <source>heights in decimetres</source>
      <translation>Höhen in Dezimetern</translation>
    </message>
    <message>
      <source>heights in feet</source>
      <translation>Höhen in Fuß</translation>
    </message>
    <message>
      <source>heights in metres</source>
      <translation>Höhen in Metern</translation>
    </message>
    <message>
      <source>in row {row} (plot {plot})</source>
      <translation>in Zeile {row} (Probefläche {plot})</translation>
    </message>
    <message>
      <source>into a new layer</source>
      <translation>in einen neuen Layer</translation>
    </message>
    <message>
      <source>is bare, with a volume of 0</source>
      <translation>ist kahl, mit dem Vorrat 0</translation>
    </message>
    <message>
      <source>model</source>
      <translation>Modell</translation>
    </message>
    <message>
      <source>money</source>
      <translation>Geld</translation>
    </message>
    <message>
      <source>m³ for plots in m³/ha, t for plots in t/ha</source>
      <translation>m³ bei Probeflächen in m³/ha, t bei Probeflächen in t/ha</translation>
    </message>
    <message>
      <source>new {number}</source>
      <translation>neu {number}</translation>
    </message>
    <message>
      <source>no CRS</source>
      <translation>kein KBS</translation>
    </message>
    <message>
      <source>no area</source>
      <translation>keine Fläche</translation>
    </message>
    <message>
      <source>no damage share</source>
      <translation>kein Schadanteil</translation>
    </message>
    <message>
      <source>no data</source>
      <translation>keine Daten</translation>
    </message>
    <message>
      <source>no estimate</source>
      <translation>keine Schätzung</translation>
    </message>
    <message>
      <source>no figure in {since}</source>
      <translation>keine Zahl in {since}</translation>
    </message>
    <message>
      <source>no geometry</source>
      <translation>keine Geometrie</translation>
    </message>
    <message>
      <source>none</source>
      <translation>keine</translation>
    </message>
    <message>
      <source>none, or 20% with receipts</source>
      <translation>keiner, mit Abfuhrmengen 20 %</translation>
    </message>
    <message>
      <source>not set</source>
      <translation>nicht gesetzt</translation>
    </message>
    <message>
      <source>nothing</source>
      <translation>nichts</translation>
    </message>
    <message>
      <source>onto the blowdown layer</source>
      <translation>in den Layer der Windwürfe</translation>
    </message>
    <message>
      <source>or from the field</source>
      <translation>oder aus dem Feld</translation>
    </message>
    <message>
      <source>outside it</source>
      <translation>außerhalb</translation>
    </message>
    <message>
      <source>overlaps another</source>
      <translation>überlappt ein anderes</translation>
    </message>
    <message>
      <source>pairs</source>
      <translation>Paare</translation>
    </message>
    <message>
      <source>partly covered</source>
      <translation>teilweise abgedeckt</translation>
    </message>
    <message>
      <source>per ha</source>
      <translation>je ha</translation>
    </message>
    <message>
      <source>percent, or a range such as 20-60</source>
      <translation>Prozent oder eine Spanne wie 20-60</translation>
    </message>
    <message>
      <source>plain regression</source>
      <translation>einfache Regression</translation>
    </message>
    <message>
      <source>plots</source>
      <translation>Probeflächen</translation>
    </message>
    <message>
      <source>repaired</source>
      <translation>repariert</translation>
    </message>
    <message>
      <source>selected features only</source>
      <translation>nur gewählte Objekte</translation>
    </message>
    <message>
      <source>stands</source>
      <translation>Bestände</translation>
    </message>
    <message>
      <source>started</source>
      <translation>begonnen</translation>
    </message>
    <message>
      <source>still lying</source>
      <translation>liegt noch</translation>
    </message>
    <message>
      <source>temporary layer</source>
      <translation>temporärer Layer</translation>
    </message>
    <message>
      <source>that of a low stand</source>
      <translation>wie ein niedriger Bestand</translation>
    </message>
    <message>
      <source>that of the canopy heights</source>
      <translation>wie die Kronenhöhen</translation>
    </message>
    <message>
      <source>that of the lowest plot</source>
      <translation>wie die niedrigste Probefläche</translation>
    </message>
    <message>
      <source>that of the priors</source>
      <translation>wie die Priors</translation>
    </message>
    <message>
      <source>the earlier run</source>
      <translation>dem früheren Lauf</translation>
    </message>
    <message>
      <source>the plots' sampling</source>
      <translation>den Stichprobenfehler</translation>
    </message>
    <message>
      <source>the stand map's errors</source>
      <translation>die Fehler der Bestandeskarte</translation>
    </message>
    <message>
      <source>the storm</source>
      <translation>zum Sturm</translation>
    </message>
    <message>
      <source>the volume</source>
      <translation>das Volumen</translation>
    </message>
    <message>
      <source>under {limit} {unit}</source>
      <translation>unter {limit} {unit}</translation>
    </message>
    <message>
      <source>was not visited, and has no volume</source>
      <translation>wurde nicht aufgenommen und hat keinen Vorrat</translation>
    </message>
    <message>
      <source>what the raster cannot tell</source>
      <translation>was das Raster nicht zeigt</translation>
    </message>
    <message>
      <source>who measured, where and when</source>
      <translation>wer wo und wann gemessen hat</translation>
    </message>
    <message>
      <source>within its 95% interval</source>
      <translation>im 95-%-Intervall</translation>
    </message>
    <message>
      <source>within its interval</source>
      <translation>in seinem Intervall</translation>
    </message>
    <message>
      <source>{area} ha of 1 polygon lie on no parcel. They count in the total, as “(no owner)”, and get no statement: {names}</source>
      <translation>{area} ha von 1 Polygon liegen auf keinem Grundstück. Sie zählen in der Summe als „(ohne Eigentümer)“ und erhalten keinen Nachweis: {names}</translation>
    </message>
    <message>
      <source>{area} ha of {count} polygons lie on no parcel. They count in the total, as “(no owner)”, and get no statement: {names}</source>
      <translation>{area} ha von {count} Polygonen liegen auf keinem Grundstück. Sie zählen in der Summe als „(ohne Eigentümer)“ und erhalten keinen Nachweis: {names}</translation>
    </message>
    <message>
      <source>{change} {unit} since {since}</source>
      <translation>{change} {unit} seit {since}</translation>
    </message>
    <message>
      <source>{chosen} ha lost {chosen_drop} m or more. With {lower_drop} m it would be {lower} ha, and with {higher_drop} m {higher} ha: an estimate's interval does not cover that choice.</source>
      <translation>{chosen} ha haben {chosen_drop} m oder mehr verloren. Bei {lower_drop} m wären es {lower} ha, bei {higher_drop} m {higher} ha: Das Intervall einer Schätzung umfasst diese Wahl nicht.</translation>
    </message>
    <message>
      <source>{count} colour pictures were left out: {names}</source>
      <translation>{count} Farbbilder wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} files are cut short or damaged. Their whole stems before that place count, and the rest is missing. Copy them again: {names}</source>
      <translation>{count} Dateien sind unvollständig oder beschädigt. Ihre vollständigen Stämme vor dieser Stelle zählen, der Rest fehlt. Kopieren Sie sie noch einmal: {names}</translation>
    </message>
    <message>
      <source>{count} files are no .hpr files of StanForD 2010, and were left out: {names}</source>
      <translation>{count} Dateien sind keine .hpr-Dateien nach StanForD 2010 und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} files cannot be read as upright grids with coordinates, and were left out: {names}</source>
      <translation>{count} Dateien lassen sich nicht als ungedrehte Raster mit Koordinaten lesen und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} files have a document type (DTD), which no harvester writes, and were left out: {names}</source>
      <translation>{count} Dateien haben einen Dokumenttyp (DTD), den kein Harvester schreibt, und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} files lack the machine's or the stems' keys. Their stems are also told apart by their time, or else their position or volume: {names}</source>
      <translation>In {count} Dateien fehlen die Schlüssel der Maschine oder der Stämme. Ihre Stämme werden auch nach der Zeit unterschieden, sonst nach Position oder Volumen: {names}</translation>
    </message>
    <message>
      <source>{count} files or folders cannot be opened, and were left out: {names}</source>
      <translation>{count} Dateien oder Ordner lassen sich nicht öffnen und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} groups are spelt in several ways, which were counted as one each: {names}</source>
      <translation>{count} Gruppen haben mehrere Schreibweisen, die jeweils als eine gezählt wurden: {names}</translation>
    </message>
    <message>
      <source>{count} heights were filled in, from curves through {known} measured ones.</source>
      <translation>{count} Höhen wurden ergänzt, aus Höhenkurven durch {known} gemessene.</translation>
    </message>
    <message>
      <source>{count} loads are negative, and were taken off their lots as corrections. Their rows are: {names}</source>
      <translation>{count} Fuhren sind negativ und wurden als Korrekturen von ihren Losen abgezogen. Ihre Zeilen sind: {names}</translation>
    </message>
    <message>
      <source>{count} loads are several times as large as the others. Check their decimal marks. Their rows are: {names}</source>
      <translation>{count} Fuhren sind ein Mehrfaches der anderen. Prüfen Sie ihr Komma. Ihre Zeilen sind: {names}</translation>
    </message>
    <message>
      <source>{count} loads have no likely date. They count, and the chart shows them last. Their rows are: {names}</source>
      <translation>{count} Fuhren haben kein glaubhaftes Datum. Sie zählen, und das Diagramm zeigt sie zuletzt. Ihre Zeilen sind: {names}</translation>
    </message>
    <message>
      <source>{count} loads have no volume, so too little counts as hauled. Their rows are: {names}</source>
      <translation>{count} Fuhren haben keine Menge, daher gilt zu wenig als abgefahren. Ihre Zeilen sind: {names}</translation>
    </message>
    <message>
      <source>{count} loads repeat the number and the volume of earlier ones, and count once. Their rows are: {names}</source>
      <translation>{count} Fuhren wiederholen Nummer und Menge früherer und zählen einmal. Ihre Zeilen sind: {names}</translation>
    </message>
    <message>
      <source>{count} loads with a volume of {volume} in all are left out, since no polygon has their lots: {lots}. Their rows are: {names}</source>
      <translation>{count} Fuhren mit zusammen {volume} fehlen, da kein Polygon ihre Lose hat: {lots}. Ihre Zeilen sind: {names}</translation>
    </message>
    <message>
      <source>{count} loads with a volume of {volume} in all are left out, since they name no lot and lie within 30 m of no blowdown. Their rows are: {names}</source>
      <translation>{count} Fuhren mit zusammen {volume} fehlen, da sie kein Los nennen und kein Windwurf im Umkreis von 30 m liegt. Ihre Zeilen sind: {names}</translation>
    </message>
    <message>
      <source>{count} loads' numbers stand with different volumes, and each of them counts. Check their rows: {names}</source>
      <translation>{count} Lieferscheinnummern stehen mit verschiedenen Mengen da, und jede davon zählt. Prüfen Sie ihre Zeilen: {names}</translation>
    </message>
    <message>
      <source>{count} lots are finished but have no loads, so their timber is neither hauled nor lying: {names}</source>
      <translation>{count} Lose sind fertig, haben aber keine Fuhren. Ihr Holz gilt weder als abgefahren noch als liegend: {names}</translation>
    </message>
    <message>
      <source>{count} lots have a hauled volume of 0, and count as not finished: {names}</source>
      <translation>{count} Lose haben eine Abfuhrmenge von 0 und gelten als nicht abgeschlossen: {names}</translation>
    </message>
    <message>
      <source>{count} lots or polygons seem to have a whole lot's receipt written on each polygon, so it counts several times and every figure is too high. Leave it on one polygon of each lot, and choose the field that names the lots: {names}</source>
      <translation>Bei {count} Losen oder Polygonen scheint die Abfuhrmenge eines ganzen Loses an jedem Polygon zu stehen. Sie zählt daher mehrfach, und alle Werte sind zu hoch. Lassen Sie sie je Los nur an einem Polygon stehen, und wählen Sie das Feld, das die Lose benennt: {names}</translation>
    </message>
    <message>
      <source>{count} more plots should bring the total to ±{goal}%.</source>
      <translation>{count} weitere Probeflächen sollten die Gesamtmenge auf ±{goal} % bringen.</translation>
    </message>
    <message>
      <source>{count} of the rows repeat earlier ones, as if pasted twice, and were counted again. Choose to count repeated rows once. Plots: {names}</source>
      <translation>{count} der Zeilen wiederholen frühere, wie doppelt eingefügt, und wurden nochmals gezählt. Wählen Sie „Doppelte Zeilen nur einmal zählen“. Probeflächen: {names}</translation>
    </message>
    <message>
      <source>{count} owners have several addresses, but get one statement each. If these are different people, tell them apart in the owners' field: {names}</source>
      <translation>{count} Eigentümer haben mehrere Anschriften, erhalten aber je einen Nachweis. Sind es verschiedene Personen, unterscheiden Sie sie im Feld der Eigentümer: {names}</translation>
    </message>
    <message>
      <source>{count} parcels have several owners whose shares are not given, so they get equal ones: {names}</source>
      <translation>{count} Grundstücke haben mehrere Eigentümer ohne angegebene Anteile, daher erhalten sie gleiche: {names}</translation>
    </message>
    <message>
      <source>{count} parcels lack their owners' names. That timber counts as “(no owner)”: {names}</source>
      <translation>Bei {count} Grundstücken fehlen die Namen der Eigentümer. Dieses Holz zählt als „(ohne Eigentümer)“: {names}</translation>
    </message>
    <message>
      <source>{count} parcels overlap others under a blowdown, and that ground counts for the others: {names}</source>
      <translation>{count} Grundstücke überlappen unter einem Windwurf andere, und diese Fläche zählt für die anderen: {names}</translation>
    </message>
    <message>
      <source>{count} plots are made up of other plots and were left out: {names}</source>
      <translation>{count} Probeflächen setzen sich aus anderen zusammen und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} plots are only partly covered by raster data: {names}</source>
      <translation>{count} Probeflächen sind nur teilweise von Rasterdaten abgedeckt: {names}</translation>
    </message>
    <message>
      <source>{count} plots cover nearly the same ground as another and were merged: {names}</source>
      <translation>{count} Probeflächen decken sich fast mit einer anderen und wurden zusammengelegt: {names}</translation>
    </message>
    <message>
      <source>{count} plots had invalid outlines and were repaired: {names}</source>
      <translation>{count} Probeflächen hatten ungültige Umrisse und wurden repariert: {names}</translation>
    </message>
    <message>
      <source>{count} plots have a code for “not measured” as their volume ({codes}) and were left out: {names}</source>
      <translation>{count} Probeflächen haben als Volumen einen Code für „nicht gemessen“ ({codes}) und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} plots have a negative volume, a code for none, and were left out: {names}</source>
      <translation>{count} Probeflächen haben einen negativen Vorrat, einen Code für „fehlt“, und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} plots have no position or no area and were left out: {names}</source>
      <translation>{count} Probeflächen haben keine Lage oder keine Fläche und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} plots have no region and were left out: {names}</source>
      <translation>{count} Probeflächen haben keine Region und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} plots have no trees in the list, and count as not visited. Give any that is bare a row with the diameter 0: {names}</source>
      <translation>{count} Probeflächen haben keine Bäume in der Liste und gelten als nicht aufgenommen. Geben Sie jeder baumlosen eine Zeile mit dem Durchmesser 0: {names}</translation>
    </message>
    <message>
      <source>{count} plots have no trees in the list, and so a volume of 0: {names}</source>
      <translation>{count} Probeflächen haben keine Bäume in der Liste und daher den Vorrat 0: {names}</translation>
    </message>
    <message>
      <source>{count} plots have no volume and were left out: {names}</source>
      <translation>{count} Probeflächen haben keinen Vorrat und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} plots have raster data on less than half their area and were left out: {names}</source>
      <translation>{count} Probeflächen haben auf weniger als der Hälfte ihrer Fläche Rasterdaten und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} plots have trees that were not measured, and so no volume: {names}</source>
      <translation>{count} Probeflächen haben Bäume, die nicht gemessen wurden, und daher keinen Vorrat: {names}</translation>
    </message>
    <message>
      <source>{count} plots have volumes far from what their heights suggest, and were kept: {names}</source>
      <translation>{count} Probeflächen haben ganz andere Vorräte, als ihre Höhen erwarten lassen, und wurden beibehalten: {names}</translation>
    </message>
    <message>
      <source>{count} plots or stands have no likely year, and were taken to be from {year}: {names}</source>
      <translation>{count} Probeflächen oder Bestände haben kein plausibles Jahr und gelten als von {year}: {names}</translation>
    </message>
    <message>
      <source>{count} point clouds are damaged or cut short, and were left out: {names}</source>
      <translation>{count} Punktwolken sind beschädigt oder unvollständig und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} point clouds have no ground points (class 2), and were left out. Ask for classified ones: {names}</source>
      <translation>{count} Punktwolken haben keine Bodenpunkte (Klasse 2) und wurden ausgelassen. Fragen Sie nach klassifizierten: {names}</translation>
    </message>
    <message>
      <source>{count} point clouds have too few points for such small cells, so their heights are too low and have gaps. Choose cells of {size} m: {names}</source>
      <translation>{count} Punktwolken haben zu wenige Punkte für so kleine Zellen, daher sind ihre Höhen zu niedrig und lückig. Wählen Sie Zellen von {size} m: {names}</translation>
    </message>
    <message>
      <source>{count} point clouds hold heights above the ground already, which were taken as they are: {names}</source>
      <translation>{count} Punktwolken enthalten schon Höhen über dem Boden, die unverändert übernommen wurden: {names}</translation>
    </message>
    <message>
      <source>{count} polygons ({area} ha) have raster data on less than half their area and are missing from the totals: {names}</source>
      <translation>{count} Polygone ({area} ha) haben auf weniger als der Hälfte ihrer Fläche Rasterdaten und fehlen in den Summen: {names}</translation>
    </message>
    <message>
      <source>{count} polygons are only partly covered by raster data: {names}</source>
      <translation>{count} Polygone sind nur teilweise von Rasterdaten abgedeckt: {names}</translation>
    </message>
    <message>
      <source>{count} polygons are over twice as tall as any plot; check the raster there: {names}</source>
      <translation>{count} Polygone sind mehr als doppelt so hoch wie jede Probefläche; prüfen Sie dort das Raster: {names}</translation>
    </message>
    <message>
      <source>{count} polygons had invalid outlines and were repaired: {names}</source>
      <translation>{count} Polygone hatten ungültige Umrisse und wurden repariert: {names}</translation>
    </message>
    <message>
      <source>{count} polygons have no damage share, and count as wholly fallen: {names}</source>
      <translation>{count} Polygone haben keinen Schadanteil und gelten als ganz geworfen: {names}</translation>
    </message>
    <message>
      <source>{count} polygons have no geometry or no area and got no estimate: {names}</source>
      <translation>{count} Polygone haben keine Geometrie oder keine Fläche und bekamen keine Schätzung: {names}</translation>
    </message>
    <message>
      <source>{count} polygons have no trees on the raster; check whether 0 means no data: {names}</source>
      <translation>{count} Polygone haben auf dem Raster keine Bäume; prüfen Sie, ob 0 für „keine Daten“ steht: {names}</translation>
    </message>
    <message>
      <source>{count} polygons overlap; the totals count that ground once: {names}</source>
      <translation>{count} Polygone überlappen sich; die Summen zählen diese Fläche einmal: {names}</translation>
    </message>
    <message>
      <source>{count} receipts are far from their predictions, and move every figure. Check that their lots are finished, their unit, and the harvest factor: {names}</source>
      <translation>{count} Abfuhrmengen liegen weit von ihren Vorhersagen und verschieben alle Zahlen. Prüfen Sie, ob die Lose abgeschlossen sind, die Einheit und den Erntefaktor: {names}</translation>
    </message>
    <message>
      <source>{count} receipts were not used, since some of their polygons have no estimate: {names}</source>
      <translation>{count} Abfuhrmengen wurden nicht verwendet, da einige ihrer Polygone keine Schätzung haben: {names}</translation>
    </message>
    <message>
      <source>{count} receipts were not used, since their damage is given as 0: {names}</source>
      <translation>{count} Abfuhrmengen wurden nicht verwendet, da ihr Schaden mit 0 angegeben ist: {names}</translation>
    </message>
    <message>
      <source>{count} regions have only one plot each; check their spelling: {names}</source>
      <translation>{count} Regionen haben nur je eine Probefläche; prüfen Sie ihre Schreibweise: {names}</translation>
    </message>
    <message>
      <source>{count} species are not known, and got {equation}: {names}</source>
      <translation>{count} Baumarten sind unbekannt und erhielten {equation}: {names}</translation>
    </message>
    <message>
      <source>{count} species are on one plot each, so there may be far more of them than shown: {names}</source>
      <translation>{count} Baumarten kommen nur auf je einer Probefläche vor; es kann weit mehr davon geben als angezeigt: {names}</translation>
    </message>
    <message>
      <source>{count} species have no price, so the value leaves them out: {names}</source>
      <translation>{count} Baumarten haben keinen Preis und fehlen daher im Wert: {names}</translation>
    </message>
    <message>
      <source>{count} stands have no area and were left out: {names}</source>
      <translation>{count} Bestände haben keine Fläche und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} stands have no region and were left out: {names}</source>
      <translation>{count} Bestände haben keine Region und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} stands have no volume and were left out: {names}</source>
      <translation>{count} Bestände haben keinen Vorrat und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} stands have raster data on less than half their area and were left out: {names}</source>
      <translation>{count} Bestände haben auf weniger als der Hälfte ihrer Fläche Rasterdaten und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} stands have the outlines of earlier ones and were left out: {names}</source>
      <translation>{count} Bestände haben die Umrisse früherer und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} stands have volumes that cannot fit their heights, as after a felling, and were left out: {names}</source>
      <translation>{count} Bestände haben Vorräte, die nicht zu ihren Höhen passen können, wie nach einer Nutzung, und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} started lots have yielded more than their upper bounds already. Check their loads, or mark them as finished: {names}</source>
      <translation>{count} begonnene Lose haben schon mehr als ihre Obergrenzen ergeben. Prüfen Sie ihre Fuhren, oder markieren Sie sie als fertig: {names}</translation>
    </message>
    <message>
      <source>{count} stems are recorded with different volumes. The latest record with a volume counts: {names}</source>
      <translation>{count} Stämme sind mit verschiedenen Volumen erfasst. Es zählt der jüngste Eintrag mit einem Volumen: {names}</translation>
    </message>
    <message>
      <source>{count} stems have logs without a usable volume under bark. Their volumes are too low or empty: {names}</source>
      <translation>{count} Stämme haben Abschnitte ohne brauchbares Volumen ohne Rinde. Ihre Volumen sind zu niedrig oder leer: {names}</translation>
    </message>
    <message>
      <source>{count} stems have no date: {names}</source>
      <translation>{count} Stämme haben kein Datum: {names}</translation>
    </message>
    <message>
      <source>{count} stems have no usable position, so their rows have no point: {names}</source>
      <translation>{count} Stämme haben keine brauchbare Position, daher haben ihre Zeilen keinen Punkt: {names}</translation>
    </message>
    <message>
      <source>{count} stems have the keys of others that were cut at another time or place. All count: {names}</source>
      <translation>{count} Stämme haben die Schlüssel anderer, die zu anderer Zeit oder an anderem Ort geerntet wurden. Alle zählen: {names}</translation>
    </message>
    <message>
      <source>{count} stems were felled but not cut into logs, so their volume is 0: {names}</source>
      <translation>{count} Stämme wurden gefällt, aber nicht aufgearbeitet, daher ist ihr Volumen 0: {names}</translation>
    </message>
    <message>
      <source>{count} tiles make a raster of {columns} × {rows} cells.</source>
      <translation>{count} Kacheln ergeben ein Raster von {columns} × {rows} Zellen.</translation>
    </message>
    <message>
      <source>{count} tiles name no CRS, and were taken to have that of the others: {names}</source>
      <translation>{count} Kacheln nennen kein KBS und erhielten das der anderen: {names}</translation>
    </message>
    <message>
      <source>{count} trees are taller than trees grow, or below breast height. Their heights were not used: {names}</source>
      <translation>{count} Bäume sind höher, als Bäume werden, oder unter Brusthöhe. Ihre Höhen wurden nicht verwendet: {names}</translation>
    </message>
    <message>
      <source>{count} trees are thicker than trees grow and were left out: {names}</source>
      <translation>{count} Bäume sind dicker, als Bäume werden, und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} trees have a volume of their own.</source>
      <translation>{count} Bäume haben ein eigenes Volumen.</translation>
    </message>
    <message>
      <source>{count} trees have an unlikely diameter, height or volume. Check them; they were kept: {names}</source>
      <translation>{count} Bäume haben unwahrscheinliche Durchmesser, Höhen oder Volumen. Prüfen Sie sie; sie wurden beibehalten: {names}</translation>
    </message>
    <message>
      <source>{count} trees have no diameter and were left out: {names}</source>
      <translation>{count} Bäume haben keinen Durchmesser und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} trees have no weight, or are too thin for any circle, and were left out: {names}</source>
      <translation>{count} Bäume haben kein Gewicht oder sind für jeden Probekreis zu dünn und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} trees lie outside their equation's range, and got the form of the nearest tree within it.</source>
      <translation>{count} Bäume liegen außerhalb des Geltungsbereichs ihrer Funktion und erhielten die Formzahl des nächsten Baums darin.</translation>
    </message>
    <message>
      <source>{count} trees were counted.</source>
      <translation>{count} Bäume wurden gezählt.</translation>
    </message>
    <message>
      <source>{coverage}% of the plots lay within their 95% interval. Far fewer than 95% would mean that the intervals are too narrow.</source>
      <translation>{coverage} % der Probeflächen lagen in ihrem 95-%-Intervall. Deutlich weniger als 95 % hieße, dass die Intervalle zu eng sind.</translation>
    </message>
    <message>
      <source>{coverage}% of the plots lie within their 95% interval. RMSPE {rmspe} (plain regression on height: {regression}), MPE {mpe}, CRPS {crps}.</source>
      <translation>{coverage} % der Probeflächen liegen in ihrem 95-%-Intervall. RMSPE {rmspe} (einfache Regression auf die Höhe: {regression}), MPE {mpe}, CRPS {crps}.</translation>
    </message>
    <message>
      <source>{level}% interval</source>
      <translation>{level}-%-Intervall</translation>
    </message>
    <message>
      <source>{level}% interval {lower} to {upper}</source>
      <translation>{level}-%-Intervall {lower} bis {upper}</translation>
    </message>
    <message>
      <source>{limit} {unit} or more</source>
      <translation>{limit} {unit} oder mehr</translation>
    </message>
    <message>
      <source>{names} and {count} more</source>
      <translation>{names} und {count} weitere</translation>
    </message>
    <message>
      <source>{name} (group)</source>
      <translation>{name} (Gruppe)</translation>
    </message>
    <message>
      <source>{name} (model)</source>
      <translation>{name} (Modell)</translation>
    </message>
    <message>
      <source>{name} by owner</source>
      <translation>{name} je Eigentümer</translation>
    </message>
    <message>
      <source>{name} has the date “{value}” in the field “{field}”. A spreadsheet makes one of a number with the wrong decimal mark, such as 12.5. Type the number again, or choose another field.</source>
      <translation>{name} hat im Feld „{field}“ das Datum „{value}“. Eine Tabellenkalkulation macht ein Datum aus einer Zahl mit falschem Dezimalzeichen, etwa 12.5. Geben Sie die Zahl neu ein, oder wählen Sie ein anderes Feld.</translation>
    </message>
    <message>
      <source>{name} has “{value}” in the field “{field}”, which is ambiguous: the mark may set off thousands or decimals. Write the numbers without a thousands separator, or with another number of decimals.</source>
      <translation>{name} hat im Feld „{field}“ den mehrdeutigen Wert „{value}“: Das Zeichen kann Tausender oder Dezimalstellen abtrennen. Schreiben Sie die Zahlen ohne Tausendertrennzeichen oder mit einer anderen Zahl von Dezimalstellen.</translation>
    </message>
    <message>
      <source>{name} has “{value}” in the field “{field}”, which is not a number. Correct it, empty it, or choose another field.</source>
      <translation>{name} hat im Feld „{field}“ den Wert „{value}“, der keine Zahl ist. Korrigieren oder leeren Sie ihn, oder wählen Sie ein anderes Feld.</translation>
    </message>
    <message>
      <source>{name} of the model</source>
      <translation>{name} des Modells</translation>
    </message>
    <message>
      <source>{plots} plots</source>
      <translation>{plots} Probeflächen</translation>
    </message>
    <message>
      <source>{quantity}, lower {level}% bound ({unit})</source>
      <translation>{quantity}, untere {level}-%-Grenze ({unit})</translation>
    </message>
    <message>
      <source>{quantity}, mean ({unit})</source>
      <translation>{quantity}, Mittelwert ({unit})</translation>
    </message>
    <message>
      <source>{quantity}, median ({unit})</source>
      <translation>{quantity}, Median ({unit})</translation>
    </message>
    <message>
      <source>{quantity}, part of its group's ({unit})</source>
      <translation>{quantity}, Teil der Gruppensumme ({unit})</translation>
    </message>
    <message>
      <source>{quantity}, probability above {threshold} {unit} (0–1)</source>
      <translation>{quantity}, Wahrscheinlichkeit über {threshold} {unit} (0–1)</translation>
    </message>
    <message>
      <source>{quantity}, upper {level}% bound ({unit})</source>
      <translation>{quantity}, obere {level}-%-Grenze ({unit})</translation>
    </message>
    <message>
      <source>{quantity}, width of the {level}% interval ({unit})</source>
      <translation>{quantity}, Breite des {level}-%-Intervalls ({unit})</translation>
    </message>
    <message>
      <source>{source}: no file, and so no date</source>
      <translation>{source}: keine Datei, daher ohne Datum</translation>
    </message>
    <message>
      <source>{source}: {file}, last changed on {date}</source>
      <translation>{source}: {file}, zuletzt geändert am {date}</translation>
    </message>
    <message>
      <source>{stands} stands</source>
      <translation>{stands} Bestände</translation>
    </message>
    <message>
      <source>{stands} stands and {plots} plots</source>
      <translation>{stands} Bestände und {plots} Probeflächen</translation>
    </message>
    <message>
      <source>{title} (in use)</source>
      <translation>{title} (in Verwendung)</translation>
    </message>
    <message>
      <source>{total} {unit} on {area} ha</source>
      <translation>{total} {unit} auf {area} ha</translation>
    </message>
    <message>
      <source>{unit} harvested</source>
      <translation>{unit} Ernte</translation>
    </message>
    <message>
      <source>σ²: shape and scale</source>
      <translation>σ²: Form und Skala</translation>
    </message>
    <message>
      <source>τ²: shape and scale</source>
      <translation>τ²: Form und Skala</translation>
    </message>
    <message>
      <source>“equation” must be a function, or one of: {names}</source>
      <translation>„equation“ muss eine Funktion sein oder eines von: {names}</translation>
    </message>
    <message>
      <source>“species”, “names” and “fields” need one value for each tree.</source>
      <translation>„species“, „names“ und „fields“ brauchen je Baum einen Wert.</translation>
    </message>
    <message>
      <source>“{argument}” has {given} values for {count} geometries.</source>
      <translation>„{argument}“ hat {given} Werte für {count} Geometrien.</translation>
    </message>
    <message>
      <source>“{argument}” must be one number, or {count} of them.</source>
      <translation>„{argument}“ muss eine Zahl sein oder {count} Zahlen.</translation>
    </message>
    <message>
      <source>“{argument}” must hold numbers.</source>
      <translation>„{argument}“ muss Zahlen enthalten.</translation>
    </message>
    <message>
      <source>“{folder}” holds no LAS, LAZ or COPC files. Unpack any ZIP.</source>
      <translation>„{folder}“ enthält keine LAS-, LAZ- oder COPC-Dateien. Entpacken Sie etwaige ZIP-Dateien.</translation>
    </message>
    <message>
      <source>“{folder}” holds no height tiles: GeoTIFF, ASCII grid or gridded XYZ files. Unpack any ZIP files first.</source>
      <translation>„{folder}“ enthält keine Höhenkacheln: GeoTIFF-, ASCII-Grid- oder gerasterte XYZ-Dateien. Entpacken Sie ZIP-Dateien vorher.</translation>
    </message>
    <message>
      <source>“{folder}” holds no stems in .hpr files of StanForD 2010. Unpack any ZIP files first.</source>
      <translation>„{folder}“ enthält keine Stämme in .hpr-Dateien nach StanForD 2010. Entpacken Sie ZIP-Dateien zuerst.</translation>
    </message>
    <message>
      <source>“{name}” is listed twice in “{text}”.</source>
      <translation>„{name}“ steht zweimal in „{text}“.</translation>
    </message>
    <message>
      <source>“{name}” seems to be a colour picture, not canopy heights. Check the layer.</source>
      <translation>„{name}“ scheint ein Farbbild zu sein, kein Höhenraster. Prüfen Sie den Layer.</translation>
    </message>
    <message>
      <source>“{path}” cannot be read as a table. Save it again as CSV or XLSX.</source>
      <translation>„{path}“ lässt sich nicht als Tabelle lesen. Speichern Sie die Datei erneut als CSV oder XLSX.</translation>
    </message>
    <message>
      <source>“{path}” could neither be written nor be put back. Run again, or move its old files back from “{folder}”.</source>
      <translation>„{path}“ konnte weder geschrieben noch wiederhergestellt werden. Starten Sie erneut, oder verschieben Sie die alten Dateien aus „{folder}“ zurück.</translation>
    </message>
    <message>
      <source>“{path}” could not be read: {reason}</source>
      <translation>„{path}“ konnte nicht gelesen werden: {reason}</translation>
    </message>
    <message>
      <source>“{path}” could not be written: {reason}</source>
      <translation>„{path}“ konnte nicht geschrieben werden: {reason}</translation>
    </message>
    <message>
      <source>“{path}” exists already, and an edition replaces no file. Choose a new name.</source>
      <translation>„{path}“ gibt es schon, und eine Fassung ersetzt keine Datei. Wählen Sie einen neuen Namen.</translation>
    </message>
    <message>
      <source>“{path}” holds an input or another output, which would be lost. Choose another place.</source>
      <translation>„{path}“ enthält eine Eingabe oder eine andere Ausgabe, die verloren ginge. Wählen Sie einen anderen Ort.</translation>
    </message>
    <message>
      <source>“{path}” holds data of this project, which would be lost. Choose another place.</source>
      <translation>„{path}“ enthält Daten dieses Projekts, die verloren gingen. Wählen Sie einen anderen Ort.</translation>
    </message>
    <message>
      <source>“{path}” is cut short. Copy it again.</source>
      <translation>„{path}“ ist unvollständig. Kopieren Sie die Datei noch einmal.</translation>
    </message>
    <message>
      <source>“{path}” is damaged, or is no layout template. Save it again from QGIS's layout designer, or choose another.</source>
      <translation>„{path}“ ist beschädigt oder keine Layoutvorlage. Speichern Sie die Datei erneut aus dem Layoutfenster von QGIS, oder wählen Sie eine andere.</translation>
    </message>
    <message>
      <source>“{path}” is not a Blowdown model file. Choose one made by “Fit”.</source>
      <translation>„{path}“ ist keine Modelldatei von Blowdown. Wählen Sie eine aus „Modell anpassen und speichern“.</translation>
    </message>
    <message>
      <source>“{standing}” is the volume as it stood, and “{harvested}” what can be harvested of it.</source>
      <translation>„{standing}“ ist das stehende Volumen, „{harvested}“ das, was sich davon ernten lässt.</translation>
    </message>
    <message>
      <source>“{text}” are no circles. Write each as the diameter from which it counts (cm) and its radius (m), such as 7=6; 30=12.62.</source>
      <translation>„{text}“ sind keine Probekreise. Schreiben Sie jeden als den Durchmesser, ab dem er gilt (cm), und seinen Radius (m), etwa 7=6; 30=12,62.</translation>
    </message>
    <message>
      <source>“{text}” is no damage class. Write each with its percent or range, such as 1=0-20; 2=20-60; 3=60-100.</source>
      <translation>„{text}“ ist keine Schadklasse. Schreiben Sie jede mit ihrem Prozentwert oder ihrer Spanne, etwa 1=0-20; 2=20-60; 3=60-100.</translation>
    </message>
    <message>
      <source>“{unit}” cannot be a unit. Use a few letters, such as m³ or t.</source>
      <translation>„{unit}“ ist als Einheit nicht möglich. Verwenden Sie wenige Buchstaben, etwa m³ oder t.</translation>
    </message>
    <message>
      <source>“{unit}” is none of the units {names}.</source>
      <translation>„{unit}“ ist keine der Einheiten {names}.</translation>
    </message>
    <message>
      <source>“{value}” is no possible value of {name}, since it is ambiguous: the mark may set off thousands or decimals. Write it without a thousands separator, or with another number of decimals.</source>
      <translation>„{value}“ ist kein möglicher Wert für {name}, denn er ist mehrdeutig: Das Zeichen kann Tausender oder Dezimalstellen abtrennen. Schreiben Sie ihn ohne Tausendertrennzeichen oder mit einer anderen Zahl von Dezimalstellen.</translation>
    </message>
    <message>
      <source>“{value}” is no possible value of {name}.</source>
      <translation>„{value}“ ist kein möglicher Wert für {name}.</translation>
    </message>
    <message>
      <source>“{value}” is not a CRS that QGIS knows.</source>
      <translation>„{value}“ ist kein KBS, das QGIS kennt.</translation>
    </message>
    <message>
      <source>“{value}” is not one of {names}.</source>
      <translation>„{value}“ gehört nicht zu {names}.</translation>
    </message>
    <message>
      <source>⚠ The plots of “{name}” are in {unit}, and are not used with the new ones.</source>
      <translation>⚠ Die Probeflächen von „{name}“ sind in {unit} angegeben und werden nicht mit den neuen verwendet.</translation>
    </message>
    <message>
      <source>⚠ The “Growth in all” is added to the new plots too. If they are fresh, set it to 0 under “What fell”, and choose a field of years for the older volumes.</source>
      <translation>⚠ Der „Zuwachs insgesamt“ wird auch den neuen Probeflächen zugeschlagen. Sind sie frisch, setzen Sie ihn unter „Was gefallen ist“ auf 0, und wählen Sie für die älteren Vorräte ein Feld mit Jahren.</translation>
    </message>
  </context>
</TS>