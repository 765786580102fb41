"""Makes harvester files (StanForD 2010) for the tests and the benchmark."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

PERSON = "Kari Nordmann"
BASE, CRANE = "Base machine position", "Crane tip position when felling the tree"
_DIAMETERS = "".join(
    f'\n          <LogDiameter logDiameterCategory="{where} {bark}">212</LogDiameter>'
    for where in ("Butt", "Mid", "Top")
    for bark in ("ob", "ub")
)


def position(x: object = 12.7, y: object = 46.6, at: str = BASE, sides: str = "East North") -> str:
    east, north = sides.split()
    return f"""
      <StemCoordinates receiverPosition="{at}" coordinateReferenceSystem="WGS84">
        <Latitude latitudeCategory="{north}">{y}</Latitude>
        <Longitude longitudeCategory="{east}">{x}</Longitude>
        <Altitude>900</Altitude>
      </StemCoordinates>"""


def log(under: object = 0.5, over: object = 0.6, by: str = "Machine", ending: str = "") -> str:
    volumes = "".join(
        f'\n        <LogVolume logVolumeCategory="{kind}" logMeasurementCategory="{by}">'
        f"{volume}</LogVolume>"
        for kind, volume in {
            "m3 (price)": 9,
            f"m3sob{ending}": over,
            f"m3sub{ending}": under,
        }.items()
    )
    return f"""
      <Log>
        <LogKey>1</LogKey>
        <ProductKey>220</ProductKey>{volumes}
        <CuttingCategory><CuttingReason>Automatic</CuttingReason></CuttingCategory>
        <LogMeasurement logMeasurementCategory="Machine">{_DIAMETERS}
          <LogLength>410</LogLength>
        </LogMeasurement>
      </Log>"""


def stem(
    key: object,
    logs: str = log(),
    where: str = position(),
    date: str = "2026-03-02T08:00:00.12+01:00",
    site: object = 1,
    kind: str = "SingleTreeProcessedStem",
) -> str:
    return f"""
    <Stem>
      <StemKey>{key}</StemKey>
      <ObjectKey>{site}</ObjectKey>
      <SubObjectKey>1</SubObjectKey>
      <SpeciesGroupKey>7</SpeciesGroupKey>
      <OperatorKey>3</OperatorKey>
      {date and f"<HarvestDate>{date}</HarvestDate>"}
      <StemNumber>1</StemNumber>
      <ProcessingCategory>SingleTreeProcessing</ProcessingCategory>{where}
      <Extension><Latitude>1</Latitude><StemKey>0</StemKey></Extension>
      <{kind}>
      <DBH>310</DBH>{logs}
      </{kind}>
    </Stem>"""


def write(
    path: Path, stems: Iterable[str], machine: str = "a1", written: str = "2026-03-06T16:00:00Z"
) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8") as file:
        file.write(f"""<?xml version="1.0" encoding="utf-8"?>
<HarvestedProduction messageType="hpr" version="3.6" xmlns="urn:skogforsk:stanford2010">
  <HarvestedProductionHeader><CreationDate>{written}</CreationDate></HarvestedProductionHeader>
  <Machine machineCategory="Harvester">
    <MachineKey>{machine}</MachineKey>
    <MachineUserID>{PERSON}</MachineUserID>
    <OperatorDefinition>
      <ContactInformation><LastName>{PERSON}</LastName></ContactInformation>
    </OperatorDefinition>
    <SpeciesGroupDefinition>
      <SpeciesGroupName>Lärche</SpeciesGroupName><SpeciesGroupKey>7</SpeciesGroupKey>
    </SpeciesGroupDefinition>
    <ObjectDefinition><ObjectName>{PERSON}</ObjectName><ObjectKey>1</ObjectKey></ObjectDefinition>""")
        file.writelines(stems)
        file.write("\n  </Machine>\n</HarvestedProduction>\n")
    return path
