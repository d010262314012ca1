using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Retrievals.Tests;

/// <summary>The public surface, on simulated clouds.</summary>
public class LibraryTests
{
    private static readonly AirProfile Air = new(SimulatedPass.Air.PressureHpa, SimulatedPass.Air.TemperatureK, SimulatedPass.Air.H2oGPerKg);

    [Theory]
    [InlineData(null)]
    [InlineData(480)]
    public void Pixels_come_back_in_their_order_as_a_list_or_as_an_image(int? columns)
    {
        var strips = new SimulatedPass(SensorCatalog.Get("abi-g16"), 1, 1).Strips().ToList();
        var found = Clouds.Retrieve(new Pixels
        {
            Sensor = "abi-g16",
            Time = SimulatedPass.Start,
            Latitude = [.. strips.SelectMany(strip => strip.Block.Geometry.Latitude)],
            Longitude = [.. strips.SelectMany(strip => strip.Block.Geometry.Longitude)],
            ViewZenith = [.. strips.SelectMany(strip => strip.Block.Geometry.ViewZenith)],
            BrightnessK = strips[0].Block.BrightnessK.Keys.ToDictionary(band => band, band => strips.SelectMany(strip => strip.Block.BrightnessK[band]).ToArray()),
            Columns = columns,
            Air = Air,
        });
        var thickIce = strips.SelectMany(strip => strip.Clouds).Index().Where(pixel => pixel.Item is { Class: "ice", Depth: > 2 }).ToList();
        Assert.InRange(thickIce.Average(pixel => found.Kind[pixel.Index] == "ice" ? 1 : 0), 0.95, 1);
        Assert.InRange(thickIce.Average(pixel => Math.Abs(found.Values["cloud_temperature_k"][pixel.Index] - pixel.Item.Kelvin)), 0, 4);
    }

    [Fact]
    public void A_spectrum_gives_its_cloud()
    {
        var (spectrum, cloud) = new SimulatedSite(1, 180).Records().First(record => record.Cloud is { Class: "supercooled", Depth: > 2 });
        var found = Clouds.Retrieve(new ZenithSpectrum
        {
            Time = spectrum.Time,
            Latitude = spectrum.Site.Latitude,
            WavenumberCm1 = spectrum.WavenumberCm1,
            Radiance = spectrum.Radiance,
            CloudBaseM = cloud.HeightM,
            Air = Air,
        });
        Assert.Equal("supercooled", Assert.Single(found.Kind));
        Assert.Equal(cloud.Kelvin, found.Values["cloud_temperature_k"][0], 1.5);
    }

    [Theory]
    [InlineData("webcam", "2", 1, "unknown")]
    [InlineData("mhs-n19", "1", 1, "is needed")]
    [InlineData("mhs-n19", "2", 2, "differ in length")]
    public void What_cannot_be_retrieved_says_why(string sensor, string band, int values, string expected) => Assert.Contains(expected, Assert.Throws<ArgumentException>(() => Clouds.Retrieve(
        new Pixels { Sensor = sensor, Time = SimulatedPass.Start, Latitude = [0], Longitude = [0], ViewZenith = [0], BrightnessK = new Dictionary<string, float[]> { [band] = new float[values] } })).Message);
}
