using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Physics.Surface;
using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Retrievals.Tests;

public class BestEstimateTests
{
    private static readonly SimulatedCloud Cirrus = new(Hypothesis.Ice, 225, 1.2f, 40), Supercooled = new(Hypothesis.Liquid, 260, 3, 14);

    [Theory]
    [InlineData("abi-g16", 120)]
    [InlineData("abi-g16", 40)]
    [InlineData("modis-terra", 120)]
    [InlineData("seviri-m10", 60)]
    public void Known_clouds_come_back(string sensor, float solarZenith)
    {
        foreach (var (cloud, phase) in new[] { (Cirrus, Phase.Ice), (Supercooled, Phase.Supercooled), (Supercooled with { Kelvin = 279 }, Phase.Liquid) })
        {
            var product = Skies.Empty(sensor, solarZenith).Under(cloud).Retrieve();
            Assert.InRange(product.Share(phase), 0.95, 1);
            Assert.Equal(cloud.Kelvin, product.Median(Quantities.Temperature), 3.0);
            Assert.Equal(0, Math.Log(product.Median(Quantities.OpticalDepth) / cloud.Depth), 2 * product.Median(Quantities.OpticalDepth.Sd) / product.Median(Quantities.OpticalDepth));
            Assert.Equal(1, product.Median(Quantities.Diameter) / cloud.DiameterUm, 0.15);
        }
    }

    [Fact]
    public void A_clear_pixel_has_no_cloud_values_and_says_why()
    {
        var product = Skies.Empty().Under(SimulatedCloud.None).Retrieve();
        Assert.InRange(product.Share(Phase.Clear), 0.99, 1);
        Assert.All(Enumerable.Range(0, product.Pixel.Length).Where(row => product.Best.Phase[row] == Phase.Clear), row =>
        {
            Assert.True(product.Quality[row].HasFlag(Quality.NoCloud));
            Assert.Equal(float.NaN, product.Best[Quantities.Temperature][row]);
        });
    }

    [Fact]
    public void Thin_ice_over_water_is_flagged_and_keeps_the_ices_temperature()
    {
        var product = Skies.Empty(solarZenith: 40).Under(Cirrus with { Kind = Hypothesis.IceOverWater, LowerKelvin = 272 }).Retrieve();
        Assert.InRange(product.Share(Quality.Multilayer), 0.9, 1);
        Assert.Equal(225, product.Median(Quantities.Temperature), 5.0);
    }

    [Fact]
    public void A_thick_cloud_is_a_lower_bound_at_night_and_measured_by_day()
    {
        var deck = Supercooled with { Depth = 25 };
        var (night, day) = (Skies.Empty().Under(deck).Retrieve(), Skies.Empty(solarZenith: 40).Under(deck).Retrieve());
        Assert.InRange(night.Share(Quality.Opaque), 0.95, 1);
        Assert.InRange(night.Median(Quantities.OpticalDepth), 4, 25);
        Assert.InRange(day.Share(Quality.Opaque), 0, 0.05);
        Assert.Equal(25, day.Median(Quantities.OpticalDepth), 5.0);
    }

    [Fact]
    public void The_terminator_leaves_no_step()
    {
        List<ImagerProduct> dusk = [.. Enumerable.Range(74, 25).Select(zenith => Skies.Empty(solarZenith: zenith + 0.5f).Under(Supercooled).Retrieve())];
        Assert.All(dusk, product => Assert.InRange(product.Share(Phase.Supercooled), 0.9, 1));
        Assert.All(dusk.Zip(dusk.Skip(1)), pair =>
        {
            Assert.Equal(pair.First.Median(Quantities.Temperature), pair.Second.Median(Quantities.Temperature), 1.0);
            Assert.Equal(1, pair.First.Median(Quantities.LiquidWaterPath) / pair.Second.Median(Quantities.LiquidWaterPath), 0.15);
        });
        Assert.Equal(1, dusk[14].Share(Quality.Twilight));
    }

    [Fact]
    public void One_window_band_finds_the_cloud_and_does_not_pass_off_a_prior_as_its_size()
    {
        var product = Skies.Empty().Under(Cirrus with { Depth = 12 }).WithBands("13").Retrieve();
        Assert.Equal(1, product.Share(Phase.Ice));
        Assert.Equal(225, product.Median(Quantities.Temperature), 6.0);
        Assert.Equal(1, product.Share(Quality.SizeUnknown));
        Assert.All(product.Best[Quantities.Diameter], value => Assert.Equal(float.NaN, value));
    }

    [Fact]
    public void A_climatology_widens_the_bars_and_is_flagged()
    {
        var block = Skies.Empty().Under(Cirrus) with { ProfileOfPixel = new int[16 * Skies.Columns] };
        var (given, guessed) = (block.Retrieve(), (block with { Profiles = [], ProfileOfPixel = null }).Retrieve());
        Assert.InRange(guessed.Median(Quantities.Temperature.Sd) / given.Median(Quantities.Temperature.Sd), 1.1, 10);
        Assert.InRange(guessed.Median(Quantities.Height.Sd) / given.Median(Quantities.Height.Sd), 1.2, 10);
        Assert.Equal((0, 1), (given.Share(Quality.Climatology), guessed.Share(Quality.Climatology)));
    }

    [Fact]
    public void A_deck_under_an_inversion_is_put_under_it()
    {
        var none = Enumerable.Repeat(float.NaN, 7).ToArray();
        var capped = new Profile([1013, 905, 870, 700, 500, 250, 100], [288, 280, 291, 281, 262, 225, 212], [9, 7, 3, 2, 1, 0.05f, 0.003f], none, none);
        var block = (Skies.Empty() with { Profiles = [capped] }).Under(new SimulatedCloud(Hypothesis.Liquid, 282, 15, 16));

        // The simulator puts it at the upper crossing of 282 K, near 3 km. The windows alone cannot tell that from the lower, near 700 m.
        Assert.InRange(block.WithBands("7", "14").Retrieve().Median(Quantities.Height), 300, 1100);
    }

    [Fact]
    public void A_fire_is_not_a_cloud()
    {
        var block = Skies.Empty(surface: SurfaceKind.Land).Under(SimulatedCloud.None);
        (block.BrightnessK["7"][500], block.BrightnessK["14"][500]) = (330, block.BrightnessK["14"][500] + 0.2f);
        var product = block.Retrieve();
        Assert.Equal(Phase.Clear, product.Best.Phase[500]);
        Assert.Equal([500], product.Pixel.Where(pixel => product.Quality[pixel].HasFlag(Quality.Fire)));
    }

    [Fact]
    public void A_bad_value_costs_its_own_pixel_alone()
    {
        var block = Skies.Empty().Under(Cirrus);
        block = block with { Place = block.Place with { IsImage = false } };
        var before = block.Retrieve();
        block.BrightnessK["14"][3] = float.NaN;
        block.BrightnessK["16"][4] = 1e30f;
        block.Geometry.ViewZenith[6] = 85;
        block.BrightnessK.Values.ToList().ForEach(band => band[5] = -9999);
        var after = block.Retrieve();

        Assert.Equal([Phase.Ice, Phase.Ice, Phase.Unknown, Phase.Unknown], after.Best.Phase[3..7]);
        Assert.All(after.Quality[3..5], quality => Assert.True(quality.HasFlag(Quality.MissingBand)));
        Assert.Equal([Quality.NoData, Quality.SlantView], after.Quality[5..7]);
        Assert.Equal(before.Best[Quantities.Temperature][7..], after.Best[Quantities.Temperature][7..]);
    }

    [Fact]
    public void Any_measurements_give_finite_answers_or_none()
    {
        var (block, random) = (Skies.Empty("modis-aqua", 50).Under(Cirrus), new Random(3));
        foreach (var (values, most) in block.BrightnessK.Values.Select(band => (band, 500f)).Concat(
            [(block.Geometry.SolarZenith, 180f), (block.Geometry.ViewZenith, 90f), (block.Geometry.Latitude, 90f), (block.Reflectance["1"], 6f)]))
        {
            Enumerable.Range(0, 300).ToList().ForEach(pixel => values[pixel] = most * random.NextSingle());
        }

        var product = block.Retrieve();
        Assert.All(product.Best.Columns, column => Assert.DoesNotContain(column.Values, float.IsInfinity));
        Assert.All(product.Pixel.Where(row => product.Best.Phase[row] != Phase.Unknown), row => Assert.InRange(product.Best[Quantities.CloudProbability][row], 0, 1));
        Assert.All(product.Pixel[..300].Where(row => product.Best.Phase[row] != Phase.Unknown), row => Assert.True(product.Quality[row].HasFlag(Quality.PoorFit)));
    }

    [Fact]
    public void Portable_vectors_give_what_the_widest_do()
    {
        var block = new SimulatedPass(SensorCatalog.Get("abi-g16"), 1, 3).Strips().ElementAt(11).Block;
        var (widest, portable) = (block.Retrieve(), block.Retrieve(imager: new ImagerRetrieval<PortableLanes>()));
        Assert.Equal(widest.Best.Phase, portable.Best.Phase);
        Assert.All(widest.Best.Columns.Zip(portable.Best.Columns), pair => Assert.Equal(pair.First.Values, pair.Second.Values));
    }
}
