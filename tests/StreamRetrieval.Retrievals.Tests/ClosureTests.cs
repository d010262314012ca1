using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Mitchell;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Retrievals.Tests;

public class ClosureTests
{
    private const int Level = 24;
    private const double Emissivity = 0.55;

    [Theory]
    [InlineData("mitchell2006", "abi-g16")]
    [InlineData("mitchell2006", "viirs-npp")]
    [InlineData("mitchell2011", "modis-aqua")]
    public void A_cloud_made_by_the_papers_equations_comes_back(string method, string sensor)
    {
        var clear = Scenes.Empty(sensor).Under(SimulatedCloud.None);
        using var patched = ImagerRetrieval.Widest.ModelClearSky(clear);
        var (air, window) = (patched.Patches[0].Air, patched.Channels[patched.Patches[0].Window]);
        var kelvin = air.Levels.TemperatureK.Value[Level];
        var ice = IceCrystals.MidLatitude(kelvin);
        var cloudy = clear with
        {
            Place = clear.Place with { IsImage = false },
            BrightnessK = patched.Channels.Index().ToDictionary(band => band.Item.Band, band => Enumerable.Repeat(Measured(band.Index, air.Bands[band.Index]), clear.Count).ToArray()),
        };

        var product = cloudy.Retrieve(method: Closure.All.Single(closure => closure.Name == method));
        Assert.Equal(1, product.Share(Phase.Ice));
        Assert.Equal(kelvin, product.Median(Quantities.Temperature), 1.5);
        Assert.Equal(Emissivity, product.Median(Quantities.Emissivity), 0.015);
        var path = -2 * 0.917 * ice.EffectiveDiameterUm * Math.Log(1 - Emissivity) * double.CosPi(35 / 180.0) / (3 * ice.Optics(window.WavelengthUm).Absorption);
        Assert.Equal(1, product.Median(Quantities.IceWaterPath) / path, 0.05);

        float Measured(int band, BandAir of)
        {
            var emissivity = 1 - Math.Pow(1 - Emissivity, ice.Optics(of.Channel.WavelengthUm).Absorption / ice.Optics(window.WavelengthUm).Absorption);
            return of.Planck.Temperature((float)((1 - emissivity) * patched.Clear[band][0] + emissivity * of.Levels.Opaque.Value[Level]));
        }
    }

    [Fact]
    public void Without_its_bands_a_method_retrieves_nothing()
        => Assert.Equal(1, Scenes.Empty().Under(SimulatedCloud.None).Retrieve(method: Closure.Mitchell2011).Share(Phase.Unknown));
}
