using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Tables;

const string Embedded = "src/StreamRetrieval.Physics/Embedded";

if (args is ["schemas"] && Directory.Exists(Embedded))
{
    Directory.CreateDirectory("schemas");
    foreach (var (name, text) in SchemaPages.All())
    {
        File.WriteAllText(Path.Combine("schemas", name), text);
    }

    return 0;
}

Func<IEnumerable<(string Name, Dictionary<string, float[]> Tables)>>? build = args switch
{
    ["constants", var data] => () => [("climatology", PublishedConstants.Climatology(data)), ("refractive-index", PublishedConstants.Indices(data))],
    ["land", var topology] => () => [("land", LandRaster.Build(topology))],
    ["gas", var data] => () => new GasFit(Path.Combine(data, "gas", "train")).AllSensors(),
    ["clouds"] => () => SensorCatalog.Imagers.Select(sensor => ("cloud-" + sensor.Name, ThermalCloudFit.Build(sensor))).Append(("cloud-solar", SolarCloudFit.Build())),
    ["microwindows", var data] => () => [("gas-microwindows", MicrowindowFit.Gas(Path.Combine(data, "aeri-gas"))), ("cloud-microwindows", MicrowindowFit.Clouds())],
    ["microwave", var data] => () => [("microwave", MicrowaveTables.Build(Path.Combine(data, "microwave")))],
    _ => null,
};

if (build is null || !Directory.Exists(Embedded))
{
    Console.Error.WriteLine("""
        Rebuilds the embedded tables. Run it from the repository's root:

          constants DATA      the AFGL atmospheres and the refractive indices
          land LAND-10M.JSON  the land mask, from the npm package world-atlas
          gas DATA            the gas regressions, from DATA/gas/train
          clouds              transmissivity, reflectivity and solar reflectance, from the embedded indices
          microwindows DATA   the gases and the clouds of the ground retrieval, from DATA/aeri-gas
          microwave DATA      the line tables and the layer table of the sounders
          schemas             not a table: the pages in schemas/
        """);
    return 2;
}

foreach (var (name, tables) in build())
{
    var path = Path.Combine(Embedded, name + ".tables");
    TableFile.Write(File.Create(path), tables);
    Console.WriteLine($"{path}: {new FileInfo(path).Length / 1024} KiB");
}

return 0;
