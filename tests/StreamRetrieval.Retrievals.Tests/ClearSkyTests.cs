using StreamRetrieval.Retrievals.BestEstimate;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Retrievals.Tests;

public class ClearSkyTests
{
    private static ScanBlock WarmSea(Func<int, SimulatedCloud> clouds, int firstLine = 0)
        => (Skies.Empty(firstLine: firstLine) with { SkinK = [.. Enumerable.Repeat(292f, 16 * Skies.Columns)] }).Under(clouds) with { SkinK = null, Profiles = [] };

    private static float MeasuredClearK => WarmSea(_ => SimulatedCloud.None).BrightnessK["14"].Average();

    [Fact]
    public void A_few_clear_pixels_correct_a_scene_that_is_nearly_all_cloud()
    {
        var block = WarmSea(pixel => pixel % 8 == 0 ? SimulatedCloud.None : new(Hypothesis.Ice, 230, 0.5f + pixel % 7, 50));
        var (uncorrected, corrected) = ((block with { Place = block.Place with { IsImage = false } }).Retrieve(), block.Retrieve());
        Assert.True(MeasuredClearK - uncorrected.Median(Quantities.ClearWindow) > 7);
        Assert.Equal(MeasuredClearK, corrected.Median(Quantities.ClearWindow), 0.3 * (MeasuredClearK - uncorrected.Median(Quantities.ClearWindow)));
        Assert.Equal(MeasuredClearK, corrected.Median(Quantities.ClearWindow), corrected.Median(Quantities.ClearWindow.Sd));
        Assert.True(corrected.Median(Quantities.ClearWindow.Sd) < uncorrected.Median(Quantities.ClearWindow.Sd));
    }

    [Theory]
    [InlineData(278, 14)]
    [InlineData(255, 14)]
    public void A_smooth_deck_is_not_taken_for_the_ground(float kelvin, float diameterUm)
    {
        var block = WarmSea(_ => new(Hypothesis.Liquid, kelvin, 20, diameterUm));
        var product = block.Retrieve();
        Assert.Equal(1, product.Share(Quality.UncorrectedClearSky));
        Assert.InRange(product.Share(Phase.Clear), 0, 0.01);
    }

    [Fact]
    public void Clear_pixels_of_an_earlier_block_serve_the_next_with_no_step_between()
    {
        var memory = new ClearSkyMemory();
        var above = WarmSea(_ => SimulatedCloud.None).Retrieve(memory).Best[Quantities.ClearWindow];
        var below = WarmSea(_ => new(Hypothesis.Ice, 220, 10, 50), firstLine: 16).Retrieve(memory).Best[Quantities.ClearWindow];
        Assert.Equal(MeasuredClearK, below.Average(), 1.0);
        Assert.All(above[^Skies.Columns..].Zip(below), pair => Assert.Equal(pair.First, pair.Second, 0.05));
    }

    [Fact]
    public void Patches_leave_no_seams_and_agree_with_the_gas_model_run_for_each_pixel()
    {
        var block = Skies.Empty() with { Profiles = [] };
        for (var pixel = 0; pixel < block.Count; pixel++)
        {
            (block.Geometry.Latitude[pixel], block.Geometry.ViewZenith[pixel]) = (30 + pixel * 0.005f, 40 + pixel * 0.01f);
        }

        using var patched = ImagerRetrieval.Widest.ModelClearSky(block.Under(SimulatedCloud.None));
        var exact = ClearSkyTable.BrightnessK(block, null).ToList();
        Assert.InRange(patched.Patches.Length, 15, 30);
        foreach (var (band, channel) in patched.Channels.Index().Where(band => band.Item.Band is "14" or "16"))
        {
            var kelvin = Array.ConvertAll(patched.SlotOfPixel, slot => channel.Planck.Temperature(patched.Clear[band][slot]));
            Assert.All(kelvin.Zip(kelvin.Skip(1)), pair => Assert.Equal(pair.First, pair.Second, 0.1));
            Assert.All(kelvin.Zip(exact), pair => Assert.Equal(pair.Second[block.Sensor.Channels.ToList().IndexOf(channel)], pair.First, 0.06));
        }
    }

    [Fact]
    public void A_band_that_has_grown_noisy_is_found_out_by_the_image()
    {
        var (block, random) = (Skies.Empty().Under(pixel => new(Hypothesis.Ice, 230, 1 + pixel * 7919 % 13 * 0.02f, 50)), new Random(2));
        var channel = block.Sensor.Channels[^1];
        foreach (ref var kelvin in block.BrightnessK[channel.Band].AsSpan())
        {
            kelvin = channel.Planck.Temperature(channel.Planck.Radiance(kelvin) + 4 * channel.NoiseRadiance * random.NextNormal());
        }

        using var patched = ImagerRetrieval.Widest.ModelClearSky(block);
        Assert.All(patched.Channels.Zip(patched.Noise), band => Assert.Equal(band.First == channel ? Math.Sqrt(17) : 1, band.Second / band.First.NoiseRadiance, 0.6));
    }
}
