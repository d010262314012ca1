using StreamRetrieval.Retrievals.Alerts;
using StreamRetrieval.Retrievals.Methods.Mitchell2011;
using StreamRetrieval.Retrievals.Scenes;
using StreamRetrieval.Retrievals.Validation;

namespace StreamRetrieval.Retrievals.Tests;

public class LiquidFractionTests
{
    // The betas are the reference values for the paper's optics at -22 °C.
    [Theory]
    [InlineData(1.059, 0.02)]
    [InlineData(1.144, 0.12)]
    [InlineData(1.204, 0.3)]
    public void The_papers_optics_give_back_the_fraction_of_a_beta(double beta, double fraction)
    {
        var warmest = LiquidFraction.Of(Bins(beta), PapersOptics.Modis, Quality.None)[^1];

        Assert.Equal(1, warmest.Fraction / fraction, 0.04);
        Assert.True(warmest.Low < warmest.Fraction && warmest.Fraction < warmest.High && warmest.Fraction < warmest.PlusSd);
        Assert.InRange(warmest.DiameterUm, 12, 118);
        Assert.True(warmest.NumberRatio > 10);
    }

    [Fact]
    public void A_beta_within_twice_the_baselines_spread_is_ice()
    {
        var warmest = LiquidFraction.Of(Bins(1.045), PapersOptics.Modis, Quality.None)[^1];

        Assert.Equal(1.04, warmest.Baseline, 1e-6);
        Assert.Equal(1.04 + 2 * 0.004 * Math.Sqrt(8 / 7.0), warmest.Threshold, 1e-6);
        Assert.Equal(0, warmest.Fraction);
    }

    [Fact]
    public void With_too_few_cold_pixels_there_is_no_fraction_and_a_reason()
    {
        var sums = Bins(1.2);
        Array.Clear(sums, 0, 6);

        var warmest = LiquidFraction.Of(sums, PapersOptics.Modis, Quality.None)[^1];

        Assert.Equal((double.NaN, Quality.NoBaseline), (warmest.Fraction, warmest.Quality));
        Assert.Equal(1.2, warmest.Beta.Mean, 1e-9);
    }

    [Theory]
    [InlineData(1.2, true)]
    [InlineData(1.07, false)]
    public void Only_a_significant_fraction_is_an_alert(double beta, bool alerts)
    {
        var place = new SupercooledTally();
        place.Add(new(-85, 8), 0, 0, 251, 7800, float.NaN);
        var product = new SceneProduct(new("key", "scene", 0, 0, 1, 1, true, true), DateTime.UnixEpoch, [.. Enumerable.Repeat(place, 13)], LiquidFraction.Of(Bins(beta), new BestOptics((11, 12)), 0), null);

        Assert.Equal(alerts ? "scene/liquid-fraction" : null, product.Alert(new())?.Id);
    }

    [Fact]
    public void A_figure_departs_unless_it_holds_or_is_known_not_to()
    {
        var off = new Figure("paper", "size", 73, 58, 5);

        Assert.Equal([true, false, false, false, true], new[] { off, off with { Excuse = "a slip" }, off with { Ours = 70 }, off with { Claim = Claim.AtMost }, off with { Ours = double.NaN } }.Select(figure => figure.Departs));
    }

    private static BetaSum[] Bins(double warmBeta) => [.. Enumerable.Range(0, 13).Select(bin => bin >= 8 ? warmBeta : bin % 2 == 0 ? 1.036 : 1.044)
        .Select(mean => new BetaSum(100, 100 * mean, 100 * mean * mean + 99 * 0.02 * 0.02))];
}
