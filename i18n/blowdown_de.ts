<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="de">
  <context>
    <name>Blowdown</name>
    <message>
      <source>(empty)</source>
      <translation>(leer)</translation>
    </message>
    <message>
      <source>(no value)</source>
      <translation>(kein Wert)</translation>
    </message>
    <message>
      <source>0 for none</source>
      <translation>0 für keinen</translation>
    </message>
    <message>
      <source>1 group is spelt in several ways, which were counted as one: {names}</source>
      <translation>1 Gruppe hat mehrere Schreibweisen, die als eine gezählt wurden: {names}</translation>
    </message>
    <message>
      <source>1 more plot should bring the total to ±{goal}%.</source>
      <translation>1 weitere Probefläche sollte die Gesamtmenge auf ±{goal} % bringen.</translation>
    </message>
    <message>
      <source>1 plot had an invalid outline and was repaired: {names}</source>
      <translation>1 Probefläche hatte einen ungültigen Umriss und wurde repariert: {names}</translation>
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
      <source>1 plot has no volume and was left out: {names}</source>
      <translation>1 Probefläche hat keinen Vorrat und wurde ausgelassen: {names}</translation>
    </message>
    <message>
      <source>1 plot has raster data on less than half its area and was left out: {names}</source>
      <translation>1 Probefläche hat auf weniger als der Hälfte ihrer Fläche Rasterdaten und wurde ausgelassen: {names}</translation>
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
      <source>1 polygon ({area} ha) has raster data on less than half its area and is missing from the totals: {names}</source>
      <translation>1 Polygon ({area} ha) hat auf weniger als der Hälfte seiner Fläche Rasterdaten und fehlt in den Summen: {names}</translation>
    </message>
    <message>
      <source>1 polygon had an invalid outline and was repaired: {names}</source>
      <translation>1 Polygon hatte einen ungültigen Umriss und wurde repariert: {names}</translation>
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
      <source>1 region has only one plot; check its spelling: {names}</source>
      <translation>1 Region hat nur eine Probefläche; prüfen Sie ihre Schreibweise: {names}</translation>
    </message>
    <message>
      <source>A canopy height model from before the storm</source>
      <translation>Ein Kronenhöhenmodell (nDOM) aus der Zeit vor dem Sturm</translation>
    </message>
    <message>
      <source>A further {area} ha have no estimate and are not in the total.</source>
      <translation>Weitere {area} ha haben keine Schätzung und fehlen in der Gesamtmenge.</translation>
    </message>
    <message>
      <source>A level or probability must lie between 0 and 1, not at {value}.</source>
      <translation>Ein Niveau oder eine Wahrscheinlichkeit muss zwischen 0 und 1 liegen, nicht bei {value}.</translation>
    </message>
    <message>
      <source>A loaded model has no raster yet. Give it one with “on”.</source>
      <translation>Ein geladenes Modell hat noch kein Raster. Geben Sie ihm eines mit „on“.</translation>
    </message>
    <message>
      <source>A raster needs rows, columns and a cell size above zero.</source>
      <translation>Ein Raster braucht Zeilen, Spalten und eine Zellgröße über null.</translation>
    </message>
    <message>
      <source>A table needs its column names in the first row, and a text file needs the right encoding: add it with Layer ▸ Add Layer ▸ Add Delimited Text Layer.</source>
      <translation>Eine Tabelle braucht die Spaltennamen in der ersten Zeile, eine Textdatei die richtige Kodierung: Laden Sie sie über Layer ▸ Layer hinzufügen ▸ Getrennte Textdatei als Layer hinzufügen.</translation>
    </message>
    <message>
      <source>A total for each value of this field, such as the owner or the district</source>
      <translation>Eine Summe für jeden Wert dieses Feldes, etwa Eigentümer oder Revier</translation>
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
      <source>Adds the chance that a polygon's loss exceeds this volume, such as a lorry load</source>
      <translation>Ergänzt die Wahrscheinlichkeit, dass ein Polygon mehr als diese Menge enthält, etwa eine Lkw-Ladung</translation>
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
      <source>An unexpected error stopped the work. The log messages panel has the details.</source>
      <translation>Ein unerwarteter Fehler hat die Arbeit beendet. Einzelheiten stehen in den Protokollmeldungen.</translation>
    </message>
    <message>
      <source>Are nearby plots alike?</source>
      <translation>Ähneln sich nahe Probeflächen?</translation>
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
      <source>Ask for at least one draw, with a seed of at least 0.</source>
      <translation>Fordern Sie mindestens eine Ziehung an, mit einem Startwert ab 0.</translation>
    </message>
    <message>
      <source>At most {limit} plots can be planned at once, not {count}.</source>
      <translation>Auf einmal lassen sich höchstens {limit} Probeflächen planen, nicht {count}.</translation>
    </message>
    <message>
      <source>Automatic</source>
      <translation>Automatisch</translation>
    </message>
    <message>
      <source>Band of the canopy heights</source>
      <translation>Kanal der Kronenhöhen</translation>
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
      <source>Check that the plots' CRS is right and that the raster covers them.</source>
      <translation>Prüfen Sie, ob das KBS der Probeflächen stimmt und das Raster sie abdeckt.</translation>
    </message>
    <message>
      <source>Choose the blowdowns' regions too, under “Statistical model”.</source>
      <translation>Wählen Sie unter „Statistisches Modell“ auch die Regionen der Windwürfe.</translation>
    </message>
    <message>
      <source>Choose the field with the plots' volume per hectare.</source>
      <translation>Wählen Sie das Feld mit dem Vorrat je Hektar der Probeflächen.</translation>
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
      <source>Choose the layer of field plots.</source>
      <translation>Wählen Sie den Layer der Probeflächen.</translation>
    </message>
    <message>
      <source>Close</source>
      <translation>Schließen</translation>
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
      <source>Copy table</source>
      <translation>Tabelle kopieren</translation>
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
      <source>Decay φ per km: from, to</source>
      <translation>Abklingrate φ je km: von, bis</translation>
    </message>
    <message>
      <source>Distance (m)</source>
      <translation>Abstand (m)</translation>
    </message>
    <message>
      <source>Do the intervals hold?</source>
      <translation>Halten die Intervalle?</translation>
    </message>
    <message>
      <source>Draw</source>
      <translation>Ziehung</translation>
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
      <source>Each polygon by both methods</source>
      <translation>Jedes Polygon nach beiden Methoden</translation>
    </message>
    <message>
      <source>Easting or longitude</source>
      <translation>Rechtswert oder Länge</translation>
    </message>
    <message>
      <source>Enter the plot radius, or choose the field that holds it.</source>
      <translation>Geben Sie den Probekreisradius ein, oder wählen Sie das Feld, das ihn enthält.</translation>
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
It needs canopy heights from before the storm, and a few dozen field plots with their volume per hectare. Plots that are points need a radius. The layers may be in different CRSs.
The output has the loss per polygon (loss_med, from loss_lo to loss_hi) and per hectare (vha_med). Take totals from the table of totals: the polygons' bounds do not add up to them.
The method is the Bayesian change-of-support model of Zhang, Finley, Nothdurft and Banerjee (2024). The advanced parameters can stay as they are.</source>
      <translation>Schätzt die Holzmenge in jedem Windwurfpolygon und insgesamt, mit Kredibilitätsintervallen.
Gebraucht werden Kronenhöhen aus der Zeit vor dem Sturm und einige Dutzend Probeflächen mit ihrem Vorrat je Hektar. Punkte brauchen einen Radius. Die Layer dürfen verschiedene KBS haben.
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
      <source>Example storm</source>
      <translation>Beispielsturm</translation>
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
      <source>Fallen (ha)</source>
      <translation>Wurf (ha)</translation>
    </message>
    <message>
      <source>Field plots</source>
      <translation>Probeflächen</translation>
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
      <source>Find Blowdowns from Two Rasters…</source>
      <translation>Windwürfe aus zwei Rastern finden…</translation>
    </message>
    <message>
      <source>Find blowdowns from two rasters</source>
      <translation>Windwürfe aus zwei Rastern finden</translation>
    </message>
    <message>
      <source>Finds the places where the canopy fell by at least the given height, and estimates the timber in them. The heights before the storm must be in a CRS in metres. Fellings between the two flights count as blowdowns, so check the polygons.</source>
      <translation>Findet die Stellen, an denen das Kronendach mindestens um die angegebene Höhe gesunken ist, und schätzt die Holzmenge darin. Die Höhen vor dem Sturm müssen ein KBS in Metern haben. Einschläge zwischen den beiden Befliegungen zählen als Windwurf; prüfen Sie daher die Polygone.</translation>
    </message>
    <message>
      <source>Fit and save a model</source>
      <translation>Modell anpassen und speichern</translation>
    </message>
    <message>
      <source>Fits the model to the field plots and saves it, to estimate further blowdowns, map the growing stock or plan more plots.
The file holds the plots' positions and volumes, but no raster.</source>
      <translation>Passt das Modell an die Probeflächen an und speichert es, um weitere Windwürfe zu schätzen, den Vorrat zu kartieren oder weitere Probeflächen zu planen.
Die Datei enthält Lage und Vorrat der Probeflächen, aber kein Raster.</translation>
    </message>
    <message>
      <source>Flag</source>
      <translation>Hinweis</translation>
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
      <source>Further plots</source>
      <translation>Weitere Probeflächen</translation>
    </message>
    <message>
      <source>Further predictors</source>
      <translation>Weitere Prädiktoren</translation>
    </message>
    <message>
      <source>GPX files (*.gpx)</source>
      <translation>GPX-Dateien (*.gpx)</translation>
    </message>
    <message>
      <source>GPX needs a CRS. Assign one to the layers, and plan again.</source>
      <translation>GPX braucht ein KBS. Weisen Sie den Layern eines zu, und planen Sie erneut.</translation>
    </message>
    <message>
      <source>Given the plots and the model, the true loss lies in this interval with a probability of {level}%.</source>
      <translation>Nach den Probeflächen und dem Modell liegt die wahre Menge mit einer Wahrscheinlichkeit von {level} % in diesem Intervall.</translation>
    </message>
    <message>
      <source>Gives each region a height slope of its own</source>
      <translation>Gibt jeder Region eine eigene Höhensteigung</translation>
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
      <source>Greatest</source>
      <translation>Maximum</translation>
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
      <source>HTML files (*.html)</source>
      <translation>HTML-Dateien (*.html)</translation>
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
      <source>How far to trust it</source>
      <translation>Wie verlässlich ist das?</translation>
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
      <source>It cannot be opened. Repair its data source.</source>
      <translation>Er lässt sich nicht öffnen. Reparieren Sie seine Datenquelle.</translation>
    </message>
    <message>
      <source>It changed during the run. Run again.</source>
      <translation>Er wurde während der Berechnung geändert. Starten Sie erneut.</translation>
    </message>
    <message>
      <source>It could neither be saved nor be put back. A copy of it as it was is in {folder}.</source>
      <translation>Er konnte weder gespeichert noch zurückgesetzt werden. Eine Kopie des früheren Zustands liegt in {folder}.</translation>
    </message>
    <message>
      <source>It could not be saved. It may be locked or read-only, or the disk may be full.</source>
      <translation>Er konnte nicht gespeichert werden. Vielleicht ist er gesperrt oder schreibgeschützt, oder der Datenträger ist voll.</translation>
    </message>
    <message>
      <source>It has fields of its own with the results' names: {names}.</source>
      <translation>Er hat eigene Felder mit den Namen der Ergebnisse: {names}.</translation>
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
      <source>It is read-only.</source>
      <translation>Er ist schreibgeschützt.</translation>
    </message>
    <message>
      <source>Item {index} is neither a shapely geometry nor WKB.</source>
      <translation>Element {index} ist weder eine shapely-Geometrie noch WKB.</translation>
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
      <source>Its other polygons have results with another level, threshold or unit. Run on all polygons.</source>
      <translation>Seine übrigen Polygone haben Ergebnisse mit einem anderen Niveau, einer anderen Schwelle oder einer anderen Einheit. Rechnen Sie alle Polygone.</translation>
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
      <source>Kernel</source>
      <translation>Korrelationsfunktion</translation>
    </message>
    <message>
      <source>Large polygons (over {area} ha)</source>
      <translation>Große Polygone (über {area} ha)</translation>
    </message>
    <message>
      <source>Layer “{name}”: {problem}</source>
      <translation>Layer „{name}“: {problem}</translation>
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
      <source>Makes up a storm to try Blowdown on: canopy heights before and after it, field plots, blowdowns with their true loss, and parcels with owners.
Files that are already in the folder are never overwritten.</source>
      <translation>Erfindet einen Sturm zum Ausprobieren: Kronenhöhen davor und danach, Probeflächen, Windwürfe mit ihrer wahren Schadholzmenge und Grundstücke mit Eigentümern.
Dateien, die schon im Ordner liegen, werden nie überschrieben.</translation>
    </message>
    <message>
      <source>Making an example storm</source>
      <translation>Beispielsturm wird erzeugt</translation>
    </message>
    <message>
      <source>Map the growing stock</source>
      <translation>Vorrat kartieren</translation>
    </message>
    <message>
      <source>Matérn 3/2</source>
      <translation>Matérn 3/2</translation>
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
      <source>Model file</source>
      <translation>Modelldatei</translation>
    </message>
    <message>
      <source>More</source>
      <translation>Mehr</translation>
    </message>
    <message>
      <source>Most of the blowdown area (height {height}) is unlike any plot ({low} to {high}), so its volume is extrapolated. Check the raster's units, or add such plots.</source>
      <translation>Der größte Teil der Windwurffläche (Höhe {height}) gleicht keiner Probefläche ({low} bis {high}); sein Vorrat ist daher extrapoliert. Prüfen Sie die Einheit des Rasters, oder ergänzen Sie solche Probeflächen.</translation>
    </message>
    <message>
      <source>Most of the blowdown area lies {distance} km or more from the plots. The intervals hold only if the forest there is like theirs. Measure some plots there.</source>
      <translation>Der größte Teil der Windwurffläche liegt {distance} km oder weiter von den Probeflächen entfernt. Die Intervalle gelten nur, wenn der Wald dort ihrem gleicht. Messen Sie dort einige Probeflächen.</translation>
    </message>
    <message>
      <source>Name</source>
      <translation>Name</translation>
    </message>
    <message>
      <source>No blowdowns were found. Check that the two rasters are not swapped, that their CRS is in metres, and the least drop and area.</source>
      <translation>Es wurden keine Windwürfe gefunden. Prüfen Sie, ob die beiden Raster vertauscht sind, ob ihr KBS in Metern ist, sowie Mindestverlust und Mindestfläche.</translation>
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
      <source>No number of plots will give ±{goal}%: the fallen stands' own variation leaves at least ±{least}%.</source>
      <translation>Keine Anzahl von Probeflächen ergibt ±{goal} %: Die Streuung in den geworfenen Beständen selbst lässt mindestens ±{least} % übrig.</translation>
    </message>
    <message>
      <source>No number of plots will give ±{goal}%: there is room for {count}, which would give ±{best}%.</source>
      <translation>Keine Anzahl von Probeflächen ergibt ±{goal} %: Es ist Platz für {count}, und sie ergäben ±{best} %.</translation>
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
      <source>Northing or latitude</source>
      <translation>Hochwert oder Breite</translation>
    </message>
    <message>
      <source>Nothing is selected. Select features, or use the whole layer.</source>
      <translation>Es ist nichts ausgewählt. Wählen Sie Objekte aus, oder verwenden Sie den ganzen Layer.</translation>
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
      <source>Only within (optional)</source>
      <translation>Nur innerhalb von (optional)</translation>
    </message>
    <message>
      <source>Only {found} of the {count} features of “{name}” could be read. Run again, and check that its file is whole.</source>
      <translation>Nur {found} der {count} Objekte von „{name}“ konnten gelesen werden. Starten Sie erneut, und prüfen Sie, ob die Datei vollständig ist.</translation>
    </message>
    <message>
      <source>Or choose other folds.</source>
      <translation>Oder wählen Sie andere Teilmengen.</translation>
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
      <source>Parameter</source>
      <translation>Parameter</translation>
    </message>
    <message>
      <source>Parameters</source>
      <translation>Parameter</translation>
    </message>
    <message>
      <source>Parcels</source>
      <translation>Grundstücke</translation>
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
      <source>Plot radius</source>
      <translation>Probekreisradius</translation>
    </message>
    <message>
      <source>Plot radius (m)</source>
      <translation>Probekreisradius (m)</translation>
    </message>
    <message>
      <source>Plot {name} has “{value}” in the field “{field}”, which is ambiguous: the mark may set off thousands or decimals. Write the numbers without a thousands separator, or with another number of decimals.</source>
      <translation>Probefläche {name} hat im Feld „{field}“ den mehrdeutigen Wert „{value}“: Das Zeichen kann Tausender oder Dezimalstellen abtrennen. Schreiben Sie die Zahlen ohne Tausendertrennzeichen oder mit einer anderen Zahl von Dezimalstellen.</translation>
    </message>
    <message>
      <source>Plot {name} has “{value}” in the field “{field}”, which is not a number. Correct it, empty it, or choose another field.</source>
      <translation>Probefläche {name} hat im Feld „{field}“ den Wert „{value}“, der keine Zahl ist. Korrigieren oder leeren Sie ihn, oder wählen Sie ein anderes Feld.</translation>
    </message>
    <message>
      <source>Plots</source>
      <translation>Probeflächen</translation>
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
      <source>Points are medians. Horizontal lines are the intervals by change of support, and vertical ones those by Block.</source>
      <translation>Punkte sind Mediane. Waagrechte Linien sind die Intervalle nach Change of Support, senkrechte die nach Block.</translation>
    </message>
    <message>
      <source>Points need a radius above zero, and these have none: {names}. Give the plot radius in metres, or a field that holds it.</source>
      <translation>Punkte brauchen einen Radius über null, und diese haben keinen: {names}. Geben Sie den Probekreisradius in Metern an, oder ein Feld, das ihn enthält.</translation>
    </message>
    <message>
      <source>Points, polygons, or a table with coordinates</source>
      <translation>Punkte, Polygone oder eine Tabelle mit Koordinaten</translation>
    </message>
    <message>
      <source>Polygon</source>
      <translation>Polygon</translation>
    </message>
    <message>
      <source>Polygon {name} covers {count} raster cells, and the limit is {limit}. Check its outline, or use a coarser raster.</source>
      <translation>Polygon {name} bedeckt {count} Rasterzellen, die Grenze liegt bei {limit}. Prüfen Sie seinen Umriss, oder verwenden Sie ein gröberes Raster.</translation>
    </message>
    <message>
      <source>Polygons</source>
      <translation>Polygone</translation>
    </message>
    <message>
      <source>Predicted ({unit}/ha)</source>
      <translation>Vorhergesagt ({unit}/ha)</translation>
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
      <source>Print layout</source>
      <translation>Drucklayout</translation>
    </message>
    <message>
      <source>Priors</source>
      <translation>Priors</translation>
    </message>
    <message>
      <source>Proposes the new field plots that most narrow the interval of the total loss, best first. They lie wholly in standing forest, clear of blowdowns, existing plots and each other.
Each point has its rank, and total_ciw: the expected width of the total's interval once it and those before it are measured. Save them as GPX to take them into the field.</source>
      <translation>Schlägt die neuen Probeflächen vor, die das Intervall der Gesamtmenge am stärksten einengen, die beste zuerst. Sie liegen ganz im stehenden Wald und berühren weder Windwürfe noch vorhandene Probeflächen noch einander.
Jeder Punkt hat seinen Rang (rank) und total_ciw: die erwartete Intervallbreite der Gesamtmenge, sobald er und alle vor ihm gemessen sind. Speichern Sie die Punkte als GPX, um sie ins Gelände mitzunehmen.</translation>
    </message>
    <message>
      <source>Published (Zhang et al. 2024)</source>
      <translation>Veröffentlicht (Zhang et al. 2024)</translation>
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
      <source>Reachable ground, or your own land</source>
      <translation>Erreichbares Gelände oder Ihr eigener Grund</translation>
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
      <source>Root mean squared error ({unit}/ha)</source>
      <translation>Wurzel des mittleren quadratischen Fehlers ({unit}/ha)</translation>
    </message>
    <message>
      <source>Row of the polygon in the output</source>
      <translation>Zeile des Polygons in der Ausgabe</translation>
    </message>
    <message>
      <source>Run</source>
      <translation>Starten</translation>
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
      <source>Save the model…</source>
      <translation>Modell speichern…</translation>
    </message>
    <message>
      <source>Save the report</source>
      <translation>Bericht speichern</translation>
    </message>
    <message>
      <source>Save the waypoints</source>
      <translation>Wegpunkte speichern</translation>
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
      <source>Selected features only</source>
      <translation>Nur gewählte Objekte</translation>
    </message>
    <message>
      <source>Semivariance of the residuals</source>
      <translation>Semivarianz der Residuen</translation>
    </message>
    <message>
      <source>Share of the area with heights (0–1)</source>
      <translation>Flächenanteil mit Höhen (0–1)</translation>
    </message>
    <message>
      <source>Share of the plots within their 95% interval</source>
      <translation>Anteil der Probeflächen in ihrem 95-%-Intervall</translation>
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
      <source>Spatial effect</source>
      <translation>Räumlicher Effekt</translation>
    </message>
    <message>
      <source>Spatial variance σ²</source>
      <translation>Räumliche Varianz σ²</translation>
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
      <source>Standard deviation</source>
      <translation>Standard­abweichung</translation>
    </message>
    <message>
      <source>Statistical model</source>
      <translation>Statistisches Modell</translation>
    </message>
    <message>
      <source>Switch on the Processing plugin first, under Plugins ▸ Manage and Install.</source>
      <translation>Aktivieren Sie zuerst die Erweiterung „Processing“ unter Erweiterungen ▸ Verwalten und installieren.</translation>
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
      <source>The bars show the heights of the fallen forest. Outside the shaded span of the plots, volumes are extrapolated.</source>
      <translation>Die Balken zeigen die Höhen des geworfenen Waldes. Außerhalb der getönten Spanne der Probeflächen sind die Vorräte extrapoliert.</translation>
    </message>
    <message>
      <source>The blowdowns are far lower ({height}) than the plots ({low} to {high}). If the raster was flown after the storm, the loss is far too low: use one from before.</source>
      <translation>Die Windwürfe sind viel niedriger ({height}) als die Probeflächen ({low} bis {high}). Wurde das Raster nach dem Sturm beflogen, ist die Menge viel zu klein: Verwenden Sie eines aus der Zeit davor.</translation>
    </message>
    <message>
      <source>The draws would hold {count} values, and the limit is {limit}. Ask for fewer.</source>
      <translation>Die Ziehungen hätten {count} Werte, die Grenze liegt bei {limit}. Fordern Sie weniger an.</translation>
    </message>
    <message>
      <source>The example is ready: press Run.</source>
      <translation>Das Beispiel ist bereit: Klicken Sie auf „Starten“.</translation>
    </message>
    <message>
      <source>The field “{field}” only numbers the plots. Choose the one with their volumes.</source>
      <translation>Das Feld „{field}“ nummeriert die Probeflächen nur. Wählen Sie das mit ihrem Vorrat.</translation>
    </message>
    <message>
      <source>The groups' bounds do not add up to the total's.</source>
      <translation>Die Grenzen der Gruppen lassen sich nicht addieren.</translation>
    </message>
    <message>
      <source>The groups' medians add up only roughly, and their bounds not at all: errors partly cancel.</source>
      <translation>Die Mediane der Gruppen addieren sich nur ungefähr, ihre Grenzen gar nicht: Fehler heben sich teilweise auf.</translation>
    </message>
    <message>
      <source>The heights after the storm have no data in places where those before it do. Blowdowns there are missing from the result.</source>
      <translation>Die Höhen nach dem Sturm haben an Stellen keine Daten, an denen die davor welche haben. Windwürfe dort fehlen im Ergebnis.</translation>
    </message>
    <message>
      <source>The input's field “{old}” is called “{new}” in the output, since a result has its name.</source>
      <translation>Das Feld „{old}“ der Eingabe heißt in der Ausgabe „{new}“, weil ein Ergebnis seinen Namen trägt.</translation>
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
      <source>The lower bound of the decay must be below the upper one.</source>
      <translation>Die Untergrenze der Abklingrate muss unter der Obergrenze liegen.</translation>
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
      <source>The model was fitted with {needed} further predictors, but {given} were given. Give the same kinds of raster, in the same order.</source>
      <translation>Das Modell wurde mit {needed} weiteren Prädiktoren angepasst, angegeben sind aber {given}. Geben Sie dieselben Arten von Rastern in derselben Reihenfolge an.</translation>
    </message>
    <message>
      <source>The model's coordinates are not true metres where this raster lies, so areas would be wrong. Check the raster's CRS, or fit the model on this raster.</source>
      <translation>Wo dieses Raster liegt, sind die Koordinaten des Modells keine echten Meter; die Flächen wären falsch. Prüfen Sie das KBS des Rasters, oder passen Sie das Modell auf diesem Raster an.</translation>
    </message>
    <message>
      <source>The plan leaves out {area} ha of blowdowns that lack raster data.</source>
      <translation>Der Plan lässt {area} ha Windwurf ohne Rasterdaten außer Acht.</translation>
    </message>
    <message>
      <source>The plots cover {count} raster cells, and the limit is {limit}. Check that the radius is in metres, or use a coarser raster.</source>
      <translation>Die Probeflächen bedecken {count} Rasterzellen, die Grenze liegt bei {limit}. Prüfen Sie, ob der Radius in Metern angegeben ist, oder verwenden Sie ein gröberes Raster.</translation>
    </message>
    <message>
      <source>The plots' field with the measured volume, or any other quantity per hectare</source>
      <translation>Das Feld der Probeflächen mit dem gemessenen Vorrat oder einer anderen Größe je Hektar</translation>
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
      <source>The raster has no data in the map's extent. Check the extent.</source>
      <translation>Das Raster hat in der Ausdehnung der Karte keine Daten. Prüfen Sie die Ausdehnung.</translation>
    </message>
    <message>
      <source>The raster's cells ({size} m) are larger than a plot, so the intervals of small polygons are too narrow. Use a finer raster if there is one.</source>
      <translation>Die Rasterzellen ({size} m) sind größer als eine Probefläche; die Intervalle kleiner Polygone sind daher zu eng. Verwenden Sie nach Möglichkeit ein feineres Raster.</translation>
    </message>
    <message>
      <source>The raster's values at the plots are about {height}, too high for trees in metres. If it is a terrain or surface model, use a canopy height model instead.</source>
      <translation>Die Rasterwerte auf den Probeflächen liegen bei {height}, zu hoch für Bäume in Metern. Falls es ein Gelände- oder Oberflächenmodell ist, verwenden Sie stattdessen ein Kronenhöhenmodell.</translation>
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
      <source>The taper must be a distance in metres, or 0 for none.</source>
      <translation>Der Taper muss eine Entfernung in Metern sein, oder 0 für keinen.</translation>
    </message>
    <message>
      <source>The threshold must be a number.</source>
      <translation>Die Schwelle muss eine Zahl sein.</translation>
    </message>
    <message>
      <source>The variogram of what height leaves unexplained. Where it is low, a plot says much about its surroundings. Larger points stand for more pairs.</source>
      <translation>Das Variogramm dessen, was die Höhe nicht erklärt. Wo es niedrig ist, sagt eine Probefläche viel über ihre Umgebung. Größere Punkte stehen für mehr Paare.</translation>
    </message>
    <message>
      <source>The volumes follow exactly from the predictors, so they say nothing about the uncertainty. Choose the field with the volumes measured on the ground.</source>
      <translation>Die Vorräte folgen exakt aus den Prädiktoren und sagen daher nichts über die Unsicherheit. Wählen Sie das Feld mit den im Gelände gemessenen Vorräten.</translation>
    </message>
    <message>
      <source>The {count} largest groups; the report has all.</source>
      <translation>Die {count} größten Gruppen; der Bericht enthält alle.</translation>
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
      <source>There are {count} plots, and the limit is {limit}. Keep those nearest the storm.</source>
      <translation>Es sind {count} Probeflächen, die Grenze liegt bei {limit}. Behalten Sie die, die dem Sturm am nächsten liegen.</translation>
    </message>
    <message>
      <source>There are {count} polygons, and the limit is {limit}. Run them in parts.</source>
      <translation>Es sind {count} Polygone, die Grenze liegt bei {limit}. Rechnen Sie sie in Teilen.</translation>
    </message>
    <message>
      <source>There is no room for a plot in standing forest. It must lie wholly on raster data and on allowed ground, clear of blowdowns and plots. Try a smaller radius, a lower minimum height or more ground.</source>
      <translation>Im stehenden Wald ist kein Platz für eine Probefläche. Sie muss ganz auf Rasterdaten und im erlaubten Gebiet liegen, abseits von Windwürfen und Probeflächen. Versuchen Sie einen kleineren Radius, eine geringere Mindesthöhe oder ein größeres Gebiet.</translation>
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
      <source>There were no warnings.</source>
      <translation>Es gab keine Warnungen.</translation>
    </message>
    <message>
      <source>These errors are those of single plots; large polygons and totals are known better. Where plots lie in clusters, random folds flatter the model.</source>
      <translation>Diese Fehler gelten für einzelne Probeflächen; große Polygone und Summen sind genauer bekannt. Liegen die Probeflächen in Trakten, schmeicheln zufällige Teilmengen dem Modell.</translation>
    </message>
    <message>
      <source>These plots have no fold: {names}. Give each one.</source>
      <translation>Diese Probeflächen gehören zu keiner Teilmenge: {names}. Ordnen Sie jede einer zu.</translation>
    </message>
    <message>
      <source>These plots should narrow the total's interval from {now} to {then} {unit}.</source>
      <translation>Diese Probeflächen sollten das Intervall der Gesamtmenge von {now} auf {then} {unit} einengen.</translation>
    </message>
    <message>
      <source>These polygons were changed or deleted during the run: {names}. Run again.</source>
      <translation>Diese Polygone wurden während der Berechnung geändert oder gelöscht: {names}. Starten Sie erneut.</translation>
    </message>
    <message>
      <source>This model</source>
      <translation>Dieses Modell</translation>
    </message>
    <message>
      <source>This raster is not like the one that the model was fitted on: the plots are {now} high on it, and were {then}. Check its units and date, or fit the model again.</source>
      <translation>Dieses Raster gleicht nicht dem, auf dem das Modell angepasst wurde: Die Probeflächen sind darauf {now} hoch und waren es {then}. Prüfen Sie Einheit und Datum, oder passen Sie das Modell erneut an.</translation>
    </message>
    <message>
      <source>This storm is made up, so its true loss is known: {total} m³. Each polygon's is in the field “true_loss”.</source>
      <translation>Dieser Sturm ist erfunden, daher ist die wahre Menge bekannt: {total} m³. Die jedes Polygons steht im Feld „true_loss“.</translation>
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
      <source>To repeat it</source>
      <translation>Zum Wiederholen</translation>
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
      <source>Totals by (optional)</source>
      <translation>Summen nach (optional)</translation>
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
      <source>Variance of a single cell τ²</source>
      <translation>Varianz einer einzelnen Zelle τ²</translation>
    </message>
    <message>
      <source>Variance of β</source>
      <translation>Varianz von β</translation>
    </message>
    <message>
      <source>Volume against height</source>
      <translation>Vorrat über der Höhe</translation>
    </message>
    <message>
      <source>Volume per hectare</source>
      <translation>Vorrat je Hektar</translation>
    </message>
    <message>
      <source>Volumes of the plots ({unit}/ha)</source>
      <translation>Vorräte der Probeflächen ({unit}/ha)</translation>
    </message>
    <message>
      <source>Warnings and flagged polygons</source>
      <translation>Warnungen und Polygone mit Hinweisen</translation>
    </message>
    <message>
      <source>Waypoints</source>
      <translation>Wegpunkte</translation>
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
      <source>Without fold {name}: {problem}</source>
      <translation>Ohne Teilmenge {name}: {problem}</translation>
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
      <source>d MMMM yyyy</source>
      <translation>d. MMMM yyyy</translation>
    </message>
    <message>
      <source>en</source>
      <translation>de</translation>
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
      <source>goal</source>
      <translation>Ziel</translation>
    </message>
    <message>
      <source>height outside the plots' range</source>
      <translation>Höhe außerhalb der Spanne der Probeflächen</translation>
    </message>
    <message>
      <source>into a new layer</source>
      <translation>in einen neuen Layer</translation>
    </message>
    <message>
      <source>model</source>
      <translation>Modell</translation>
    </message>
    <message>
      <source>m³ for plots in m³/ha, t for plots in t/ha</source>
      <translation>m³ bei Probeflächen in m³/ha, t bei Probeflächen in t/ha</translation>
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
      <source>no data</source>
      <translation>keine Daten</translation>
    </message>
    <message>
      <source>no estimate</source>
      <translation>keine Schätzung</translation>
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
      <source>not set</source>
      <translation>nicht gesetzt</translation>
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
      <source>pairs of plots</source>
      <translation>Paare von Probeflächen</translation>
    </message>
    <message>
      <source>partly covered</source>
      <translation>teilweise abgedeckt</translation>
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
      <source>temporary layer</source>
      <translation>temporärer Layer</translation>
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
      <source>under {limit} {unit}</source>
      <translation>unter {limit} {unit}</translation>
    </message>
    <message>
      <source>within its 95% interval</source>
      <translation>im 95-%-Intervall</translation>
    </message>
    <message>
      <source>{count} groups are spelt in several ways, which were counted as one each: {names}</source>
      <translation>{count} Gruppen haben mehrere Schreibweisen, die jeweils als eine gezählt wurden: {names}</translation>
    </message>
    <message>
      <source>{count} more plots should bring the total to ±{goal}%.</source>
      <translation>{count} weitere Probeflächen sollten die Gesamtmenge auf ±{goal} % bringen.</translation>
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
      <source>{count} plots have no volume and were left out: {names}</source>
      <translation>{count} Probeflächen haben keinen Vorrat und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} plots have raster data on less than half their area and were left out: {names}</source>
      <translation>{count} Probeflächen haben auf weniger als der Hälfte ihrer Fläche Rasterdaten und wurden ausgelassen: {names}</translation>
    </message>
    <message>
      <source>{count} plots have volumes far from what their heights suggest, and were kept: {names}</source>
      <translation>{count} Probeflächen haben ganz andere Vorräte, als ihre Höhen erwarten lassen, und wurden beibehalten: {names}</translation>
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
      <source>{count} regions have only one plot each; check their spelling: {names}</source>
      <translation>{count} Regionen haben nur je eine Probefläche; prüfen Sie ihre Schreibweise: {names}</translation>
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
      <source>{name} of the model</source>
      <translation>{name} des Modells</translation>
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
      <source>{total} {unit} on {area} ha</source>
      <translation>{total} {unit} auf {area} ha</translation>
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
      <source>“{argument}” has {given} values for {count} geometries.</source>
      <translation>„{argument}“ hat {given} Werte für {count} Geometrien.</translation>
    </message>
    <message>
      <source>“{argument}” must hold numbers.</source>
      <translation>„{argument}“ muss Zahlen enthalten.</translation>
    </message>
    <message>
      <source>“{name}” seems to be a colour picture, not canopy heights. Check the layer.</source>
      <translation>„{name}“ scheint ein Farbbild zu sein, kein Höhenraster. Prüfen Sie den Layer.</translation>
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
      <source>“{path}” holds an input or another output, which would be lost. Choose another place.</source>
      <translation>„{path}“ enthält eine Eingabe oder eine andere Ausgabe, die verloren ginge. Wählen Sie einen anderen Ort.</translation>
    </message>
    <message>
      <source>“{path}” is not a Blowdown model file. Choose one made by “Fit”.</source>
      <translation>„{path}“ ist keine Modelldatei von Blowdown. Wählen Sie eine aus „Modell anpassen und speichern“.</translation>
    </message>
    <message>
      <source>“{unit}” cannot be a unit. Use a few letters, such as m³ or t.</source>
      <translation>„{unit}“ ist als Einheit nicht möglich. Verwenden Sie wenige Buchstaben, etwa m³ oder t.</translation>
    </message>
    <message>
      <source>“{value}” is not a CRS that QGIS knows.</source>
      <translation>„{value}“ ist kein KBS, das QGIS kennt.</translation>
    </message>
    <message>
      <source>“{value}” is not one of {names}.</source>
      <translation>„{value}“ gehört nicht zu {names}.</translation>
    </message>
  </context>
</TS>