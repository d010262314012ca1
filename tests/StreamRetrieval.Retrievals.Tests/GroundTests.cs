using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.Ground;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Retrievals.Tests;

public class GroundTests
{
    private static readonly SimulatedCloud Supercooled = new(Hypothesis.Liquid, 260, 2, 14);

    private static Spectrum Under(SimulatedCloud cloud)
        => SimulatedSite.Observe(new Spectrum(new("site", 45, 0, 0), SimulatedPass.Start, [], []) { Profile = SimulatedPass.Air }, cloud, new Random(1)).Spectrum;

    [Fact]
    public void A_supercooled_cloud_comes_back_with_its_water_path()
    {
        var product = GroundRetrieval.Retrieve(Under(Supercooled));
        Assert.Equal(Phase.Supercooled, product.Phase);
        Assert.Equal(2 * 14 / 3.0, product[Quantities.LiquidWaterPath].Value, 0.5);
        Assert.Equal(14, product[GroundProduct.LiquidDiameter].Value, 1.0);
        Assert.Equal(float.NaN, product[GroundProduct.IceDiameter].Value);
    }

    [Fact]
    public void Ice_and_a_clear_sky_are_told_from_it()
    {
        Assert.Equal(Phase.Ice, GroundRetrieval.Retrieve(Under(new(Hypothesis.Ice, 250, 1.5f, 50))).Phase);
        Assert.Equal((Phase.Clear, Quality.NoCloud), GroundRetrieval.Retrieve(Under(SimulatedCloud.None)) is var clear ? (clear.Phase, clear.Quality) : default);
    }

    [Fact]
    public void Without_a_cloud_base_or_a_sounding_the_bars_widen_and_still_hold_the_truth()
    {
        var spectrum = Under(Supercooled);
        var known = GroundRetrieval.Retrieve(spectrum);
        foreach (var (lesser, flag, widened) in new[]
        {
            (spectrum with { CloudBasesM = [] }, Quality.NoCloudBase, GroundProduct.CloudBase),
            (spectrum with { Profile = null }, Quality.Climatology, Quantities.Temperature),
        })
        {
            var product = GroundRetrieval.Retrieve(lesser);
            Assert.True(product.Quality.HasFlag(flag));
            Assert.True(product[widened].Sd > 1.5 * known[widened].Sd, $"{flag}: {product[widened]} against {known[widened]}");
            Assert.Equal(260, product[Quantities.Temperature].Value, 2 * product[Quantities.Temperature].Sd);
            Assert.Equal(2, product[GroundProduct.OpticalDepth].Value, 2 * product[GroundProduct.OpticalDepth].Sd);
        }
    }

    [Fact]
    public void Of_two_ceilometer_readings_the_spectrum_picks_its_own()
    {
        var spectrum = Under(Supercooled with { Depth = 4 });
        Assert.Equal(spectrum.CloudBasesM[0], GroundRetrieval.Retrieve(spectrum with { CloudBasesM = [300, spectrum.CloudBasesM[0]] })[GroundProduct.CloudBase].Value, 80.0);
    }

    [Fact]
    public void An_opaque_cloud_gives_its_temperature_and_a_lower_bound()
    {
        var product = GroundRetrieval.Retrieve(Under(Supercooled with { Depth = 60 }) with { CloudBasesM = [] });
        Assert.True(product.Quality.HasFlag(Quality.Opaque));
        Assert.Equal(260, product[Quantities.Temperature].Value, 1.0);
        Assert.InRange(product[GroundProduct.OpticalDepth].Value, 6, 60);
    }

    [Fact]
    public void A_shut_hatch_or_an_empty_record_is_unknown()
    {
        var spectrum = Under(Supercooled);
        foreach (var (bad, flag) in new[] { (spectrum with { SeesSky = false }, Quality.HatchClosed), (spectrum with { Radiance = Array.ConvertAll(spectrum.Radiance, _ => float.NaN) }, Quality.NoData) })
        {
            var product = GroundRetrieval.Retrieve(bad);
            Assert.Equal((Phase.Unknown, flag, float.NaN), (product.Phase, product.Quality, product.SupercooledProbability));
        }
    }

    [Fact]
    public void Portable_vectors_give_what_the_widest_do()
        => Assert.Equal(GroundRetrieval.Retrieve(Under(Supercooled)).Estimates, GroundRetrieval.Retrieve<PortableLanes>(Under(Supercooled)).Estimates);
}
