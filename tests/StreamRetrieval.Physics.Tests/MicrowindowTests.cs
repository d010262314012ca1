using StreamRetrieval.Physics.Microwindows;

namespace StreamRetrieval.Physics.Tests;

public class MicrowindowTests
{
    [DataFact]
    public void The_gas_model_is_within_three_tenths_of_a_radiance_unit_of_line_by_line()
    {
        var exact = ReferenceData.Csv(ReferenceData.At("aeri-gas/ref_radiance.csv")).Where(row => row.Text("continuum") == "ckd32")
            .ToDictionary(row => (row.Text("atmosphere"), row.Text("window")), row => row["lbl_radiance"]);
        var misses = new List<double>();
        foreach (var atmosphere in ReferenceData.Csv(ReferenceData.At("aeri-gas/ref_layers.csv")).GroupBy(row => row.Text("atmosphere")))
        {
            List<AirLayer> layers = [.. atmosphere.Select(row => new AirLayer((float)row["p_hPa"], (float)row["T_K"], (float)row["h2o_kg_m2"], (float)row["dry_air_kg_m2"], (float)row["o3_kg_m2"]))];
            misses.AddRange(Microwindow.All.Zip(ZenithGasModel.Transmittances(layers, 400), (window, through)
                => layers.Select((layer, n) => window.Planck.Radiance(layer.Kelvin) * ((n == 0 ? 1 : through[n - 1]) - through[n])).Sum() - exact[(atmosphere.Key, window.Name)]));
        }

        Assert.Equal(6 * 30, misses.Count);
        Assert.InRange(Math.Sqrt(misses.Average(miss => miss * miss)), 0, 0.3);
    }

    [DataFact]
    public void Longwave_ice_absorbs_within_six_percent_of_exact_calculations_and_the_imagers_a_little_less()
        => Assert.All(ReferenceData.Csv(ReferenceData.At("optics/ref_ice_bulk_baum_2014.csv")).Where(row => row["wavelength_um"] is >= 10.8 and <= 12 && row["de_um"] is >= 20 and <= 100), row =>
        {
            var exact = row["qext"] * (1 - row["ssa"]);
            Assert.Equal(1, Optics.CloudOptics.LongwaveIce(row["de_um"], row["wavelength_um"]).Absorption / exact, 0.06);
            Assert.InRange(Optics.CloudOptics.Ice(row["de_um"], row["wavelength_um"]).Absorption / exact, 0.85, 1);
        });
}
