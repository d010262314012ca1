using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Tests;

/// <summary>What users stored with an earlier release still opens. The samples are of a simulated cloud at 260 K.</summary>
public class StoredTests
{
    [Fact]
    public void Inputs_of_version_1_open()
    {
        var block = (ScanBlock)InputMessage.Decode(Stored("scanlines-1.arrows"));
        Assert.Equal(("simulated-viirs-npp-1", 4), (block.Key, block.Place.Columns));
        var product = GroundRetrieval.Retrieve((Spectrum)InputMessage.Decode(Stored("spectra-1.arrows")));
        Assert.Equal(("Summit", Phase.Supercooled), (product.Spectrum.Key, product.Phase));
        Assert.Equal(260, product[Quantities.Temperature].Value, 2.0);
    }

    [Theory]
    [InlineData(Topics.Imager)]
    [InlineData(Topics.Ground)]
    public void Products_of_version_1_open(string topic)
        => Assert.Equal(260, ((TableProduct)Product.FromBody(topic, "", "", Stored($"{topic}-1.arrows"))).Batch.RequiredFloats("cloud_temperature_k")[0], 2.0);

    [Theory]
    [InlineData(Topics.Microwave, "latitude", 10)]
    [InlineData(Topics.Scenes, "temperature_k", 203.15)]
    public void The_other_products_of_version_1_open(string topic, string column, double first)
        => Assert.Equal(first, ((TableProduct)Product.FromBody(topic, "", "", Stored($"{topic}-1.arrows"))).Batch.RequiredFloats(column)[0], 0.01);

    [Fact]
    public void An_alert_of_version_1_opens()
        => Assert.Equal((AlertKind.Raised, "Summit", 260), AlertEvent.Read(Stored("alerts-1.json")) is var alert ? (alert.Kind, alert.Subject, alert.Kelvin) : default);

    private static byte[] Stored(string name) => File.ReadAllBytes(Repository.At("tests/StreamRetrieval.Formats.Tests/Stored/" + name));
}
