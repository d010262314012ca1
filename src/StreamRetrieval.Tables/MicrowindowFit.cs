using StreamRetrieval.Physics.Microwindows;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;

namespace StreamRetrieval.Tables;

/// <summary>Builds the tables of the ground retrieval: the <see cref="ZenithGasModel"/>, and the clouds as seen from below.</summary>
internal static class MicrowindowFit
{
    /// <summary>The logarithm that stands for a gas that does not absorb in a window.</summary>
    private const float Absent = -60;

    /// <summary>For each gas with lines: its name in the reference, its coefficient, and the most of it that the Earth has, in kg/m².</summary>
    private static readonly (string Name, string Coefficient, double Most)[] Gases =
        [("h2o", "k_h2o_moist", 70), ("co2", "k_co2", 12_000), ("other", "k_other", 10_500), ("o3", "k_o3", 0.012)];

    public static Dictionary<string, float[]> Gas(string folder)
    {
        var (lines, continua, saturations) = (ByWindow("absorption.csv"), ByWindow("continuum.csv"), ByWindow("microwindows.csv"));
        var radiances = CsvFile.Read(Path.Combine(folder, "ref_radiance.csv")).Where(row => row.Text("continuum") == "ckd32").ToLookup(row => row.Text("window"));
        var water = CsvFile.Read(Path.Combine(folder, "ref_layers.csv")).GroupBy(row => row.Text("atmosphere")).ToDictionary(layers => layers.Key, layers => layers.Sum(row => row["h2o_kg_m2"]));
        var tables = new Dictionary<string, float[]>();
        foreach (var name in Microwindow.All.Select(window => window.Name))
        {
            // The continuum does not depend on pressure, so its samples stand at every pressure of the lines' grid.
            var grid = lines[name].Where(row => row["p_hPa"] >= 10).ToList();
            tables[name + "/log_k"] = [.. ZenithGasModel.Absorbers.SelectMany(absorber => LogFit(grid.Select(row => (row["p_hPa"], row["T_K"],
                row.Columns.ContainsKey(absorber) ? row[absorber] : continua[name].Single(other => other["T_K"] == row["T_K"])[absorber])), absorber == "k_o3"))];
            var typical = grid.MinBy(row => Math.Abs(row["p_hPa"] - 700) + Math.Abs(row["T_K"] - 270))!;
            tables[name + "/saturation"] = [.. Gases.SelectMany(gas
                => Saturation(saturations[name].Single()["f_" + gas.Name], saturations[name].Single()["s_" + gas.Name], typical[gas.Coefficient] * gas.Most))];
            tables[name + "/line_shape"] = Floats(LeastSquares.Fit(
                radiances[name].Select(row => (Doubles(ZenithGasModel.LineShapeBasis(water[row.Text("atmosphere")], row["lbl_transmittance"])), (double)row["lbl_radiance_aeri"] - row["lbl_radiance"], 1.0)),
                1e-3));
        }

        return tables;

        ILookup<string, CsvRow> ByWindow(string file) => CsvFile.Read(Path.Combine(folder, file)).ToLookup(row => row.Text("window"));
    }

    /// <summary>The first row of each table, which is the vertical. Optical depth is geometric here, as ground-based retrievals report it.</summary>
    public static Dictionary<string, float[]> Clouds() => (
        from window in Microwindow.All.AsParallel()
        from particles in new[] { Particles.Drops, Particles.Ice }
        select ($"{window.Name}/{particles}", ThermalCloudFit.Build(1e4 / window.CentreCm1, particles, ThermalCloud.Terms, fromGround: true)[..ThermalCloud.RowLength])).ToDictionary();

    // Air counts by its mass, so the fit leans towards the ground. Ozone is mostly high up.
    private static float[] LogFit(IEnumerable<(float Hpa, float Kelvin, float Value)> samples, bool isOzone) => samples.Any(sample => sample.Value <= 0)
        ? [Absent, .. new float[ZenithGasModel.Terms - 1]]
        : Floats(LeastSquares.Fit(samples.Select(sample => (Doubles(ZenithGasModel.Basis(sample.Hpa, sample.Kelvin)), Math.Log(sample.Value), isOzone ? 1 : sample.Hpa / 1000.0 + 0.03)), 1e-9));

    // The a and b of U (1 + aU)^-b whose transmittance follows the reference's curve of growth best, by search.
    private static float[] Saturation(double f, double s, double mostDepth)
    {
        (double U, double Through)[] curve = [.. Enumerable.Range(1, 24).Select(step => mostDepth * Math.Pow(step / 24.0, 2))
            .Select(u => (u, Math.Exp(-u * (1 - f + 2 * f / (1 + Math.Sqrt(1 + 4 * s * u))))))];
        var (a, b) = (from i in Enumerable.Range(-60, 160) from j in Enumerable.Range(0, 161) select (A: Math.Pow(10, i / 20.0), B: j / 200.0))
            .MinBy(trial => curve.Sum(point => Math.Pow(Math.Exp(-point.U * Math.Pow(1 + trial.A * point.U, -trial.B)) - point.Through, 2)));
        return [(float)a, (float)b];
    }

    private static double[] Doubles(float[] values) => Array.ConvertAll(values, value => (double)value);

    private static float[] Floats(double[] values) => Array.ConvertAll(values, value => (float)value);
}
