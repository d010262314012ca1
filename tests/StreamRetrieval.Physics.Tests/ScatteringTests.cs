using StreamRetrieval.Physics.Scattering;

namespace StreamRetrieval.Physics.Tests;

public class ScatteringTests
{
    [Fact]
    public void Without_scattering_a_layer_follows_Beers_law()
    {
        var ladder = new DoublingSolver(0, 0, [0.5]).Responses(0.25, 4);
        Assert.All(Enumerable.Range(0, 4), rung => Assert.Equal(Math.Exp(-0.5 * (1 << rung)), ladder[rung][0].Transmissivity, 1e-5));
    }

    [Fact]
    public void Without_absorption_a_layer_emits_nothing()
        => Assert.All(new DoublingSolver(1, 0.85, [0.3, 1]).Responses(1, 6).SelectMany(rung => rung), response => Assert.Equal(0, response.Emissivity, 1e-4));

    [DataFact]
    public void Thermal_layers_match_DISORT() => Assert.All(ReferenceData.Csv(ReferenceData.At("optics/ref_disort_thermal_layer.csv")).Where(row => row.Text("mu") != "flux"), row =>
    {
        var layer = new DoublingSolver(row["ssa"], row["g"], [row["mu"]]).Responses(row["tau"], 1)[0][0];
        Assert.Equal(row["emissivity"], layer.Emissivity, 0.003);
        Assert.Equal(row["transmissivity"], layer.Transmissivity, 0.003);
        Assert.Equal(row["reflectivity"], layer.Reflectivity, 0.003);
    });

    [DataFact]
    public void Sunlit_layers_match_DISORT()
    {
        var quadrature = Legendre.Quadrature(8);
        foreach (var layer in ReferenceData.Csv(ReferenceData.At("optics/ref_disort_solar_reflectance.csv")).GroupBy(row => (Depth: row["tau"], Albedo: row["ssa"], G: row["g"])))
        {
            List<double> cosines = [.. layer.SelectMany(row => new[] { row["mu"], row["mu0"] }).Distinct()];
            var reflectance = new DoublingSolver(layer.Key.Albedo, layer.Key.G, cosines).Reflectances(layer.Key.Depth, 1);
            var responses = new DoublingSolver(layer.Key.Albedo, layer.Key.G, [.. cosines, .. quadrature.Select(point => point.Node)]).Responses(layer.Key.Depth, 1)[0];
            var spherical = quadrature.Zip(responses.Skip(cosines.Count), (point, response) => 2 * point.Node * point.Weight * response.Reflectivity).Sum();
            Assert.All(layer, row =>
            {
                var (view, sun, ground) = (cosines.IndexOf(row["mu"]), cosines.IndexOf(row["mu0"]), row["surface_albedo"]);
                var fromGround = ground * responses[view].Transmissivity * responses[sun].Transmissivity / (1 - ground * spherical);
                Assert.Equal(1, (reflectance((0, view, sun, row["rel_azimuth_deg"])) + fromGround) / row["reflectance"], 0.02);
            });
        }
    }

    [DataFact]
    public void Two_streams_give_the_flux_emissivity_of_DISORT_to_a_few_hundredths() => Assert.All(
        ReferenceData.Csv(ReferenceData.At("optics/ref_disort_thermal_layer.csv")).Where(row => row.Text("mu") == "flux"),
        row => Assert.Equal(row["emissivity"], TwoStream.Layer(new(1, 1 - row["ssa"], row["g"]), row["tau"], TwoStream.Diffusivity).Emissivity, 0.05));
}
