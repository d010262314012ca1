using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Gas;

namespace StreamRetrieval.Tables;

/// <summary>Fits the <see cref="GasModel"/> to CRTM's layer optical depths for the training atmospheres.</summary>
internal sealed class GasFit
{
    private const double Ridge = 1e-7;

    private readonly string folder;
    private readonly Dictionary<string, AirColumn> atmospheres;
    private readonly GasReference reference;

    public GasFit(string folder)
    {
        this.folder = folder;
        atmospheres = CsvFile.Read(Path.Combine(folder, "profiles.csv.gz")).GroupBy(row => row.Text("profile")).ToDictionary(
            levels => levels.Key,
            levels => new AirColumn(Column(levels, "temperature_k"), Column(levels, "h2o_g_per_kg"), Column(levels, "o3_ppmv"), 1100, 0));
        reference = new(Mean(air => air.TemperatureK), Mean(air => air.H2oGPerKg), Mean(air => air.O3Ppmv));

        static float[] Column(IEnumerable<CsvRow> levels, string name) => [.. levels.Select(row => row[name])];
        float[] Mean(Func<AirColumn, float[]> quantity)
            => [.. Enumerable.Range(0, PressureGrid.Layers).Select(k => atmospheres.Values.Average(air => GasPredictors.Mean(quantity(air), k)))];
    }

    /// <summary>The tables of each sensor in <c>sensors.txt</c>, whose last column says which optical depths belong to a channel.</summary>
    public IEnumerable<(string, Dictionary<string, float[]>)> AllSensors()
    {
        using var catalog = new StreamReader(TableFile.OpenEmbedded("sensors.txt"));
        foreach (var entry in catalog.ReadToEnd().Split("\nsensor ").Skip(1))
        {
            var rows = entry.Split('\n').Select(line => line.Split([' ', ':'], StringSplitOptions.RemoveEmptyEntries)).ToList();
            var tables = new Dictionary<string, float[]> { ["temperature"] = reference.TemperatureK, ["h2o"] = reference.H2oGPerKg, ["o3"] = reference.O3Ppmv };
            foreach (var source in rows.Where(row => row is ["thermal", ..]).GroupBy(row => row[^2]))
            {
                var bands = source.ToDictionary(row => row[^1], row => row[1]);
                Add(tables, "depth/", Path.Combine(folder, source.Key + ".od.csv.gz"), bands);
                if (Path.Combine(folder, "co2_380", source.Key + ".od.csv.gz") is var second && File.Exists(second))
                {
                    Add(tables, "depth380/", second, bands);
                }
            }

            yield return ("gas-" + rows[0][0], tables);
        }
    }

    private void Add(Dictionary<string, float[]> tables, string prefix, string path, Dictionary<string, string> bands)
    {
        // Longer paths in the files are only scaled copies of this one.
        var rows = CsvFile.Read(path).Where(row => row["secant"] <= GasPredictors.LargestSecant && bands.ContainsKey(row.Text("channel")));
        foreach (var channel in rows.GroupBy(row => row.Text("channel")))
        {
            tables[prefix + bands[channel.Key]] = Fit([.. channel.Select(Sample)]);
        }
    }

    private (float[] Predictors, float[] Depths) Sample(CsvRow row)
    {
        var predictors = new float[PressureGrid.Layers * GasPredictors.Count];
        GasPredictors.Compute(atmospheres[row.Text("profile")], reference, row["secant"], predictors);
        return (predictors, [.. Enumerable.Range(1, PressureGrid.Layers).Select(layer => row[$"od{layer:000}"])]);
    }

    // A layer's depth matters only as far as the layer can be seen from space, so each sample is weighted by that.
    private static float[] Fit((float[] Predictors, float[] Depths)[] samples) => [.. Enumerable.Range(0, PressureGrid.Layers).SelectMany(layer => LeastSquares
        .Fit(
            samples.Select(sample => (
                Array.ConvertAll(sample.Predictors[(layer * GasPredictors.Count)..((layer + 1) * GasPredictors.Count)], term => (double)term),
                (double)sample.Depths[layer],
                Math.Sqrt(Math.Max(Math.Exp(-sample.Depths[..layer].Sum() - sample.Depths[layer] / 2), 1e-4)))),
            Ridge)
        .Select(coefficient => (float)coefficient))];
}
