using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Retrievals.Methods.Mitchell2011;
using StreamRetrieval.Retrievals.Scenes;

namespace StreamRetrieval.Retrievals.Validation;

/// <summary>Mitchell and d'Entremont (2011).</summary>
internal static class Mitchell2011Paper
{
    private const string Source = Mitchell2011Method.Id;

    /// <summary>The warmest bin, -22 °C, and the fraction that the paper found there.</summary>
    private const double WarmestK = 251.15, Found = 0.12;

    private static readonly PapersOptics Optics = PapersOptics.Modis;

    public static IEnumerable<Figure> Figures()
    {
        yield return new(Source, "Qabs at 14.2 over 13.3 µm, De 80", 1.01, CarbonDioxideRatio(80), 0.01);
        yield return new(Source, "the same at De 30, where they still agree", 1.01, CarbonDioxideRatio(30), 0.015);
        yield return new(Source, "the same at De 20, where they have parted", 0.99, CarbonDioxideRatio(20), Claim: Claim.AtMost);

        double[] frozen = [.. Enumerable.Range(0, BetaBins.Frozen + 1).Select(bin => Ice(BetaBins.Kelvin(bin)).Beta)];
        yield return new(Source, "all-ice beta, mean from -70 to -38 °C", 1.05, frozen.Average(), 0.01);
        yield return new(Source, "its change over those temperatures", 0, frozen[^1] - frozen[0], 0.01) { Excuse = "the flat beta is observed; the model's crystals grow with temperature" };

        var (ice, drops) = (Ice(WarmestK), Drops(MixedPhaseOptics.UsualDrops));
        yield return new(Source, "De of pure ice at -22 °C, µm", 113, ice.DiameterUm, 8);
        yield return new(Source, "De with 12% liquid, µm", 73, ice.DiameterUmWith(drops, Found), 5) { Excuse = "by the paper's own Eq. 11, 73 µm needs 7% liquid" };

        var beta = ice.BetaWith(drops, Found);
        yield return new(Source, "change of the fraction if crystals weigh 50% more, %", -43, Change(Weighing(1.5), drops), 5) { Excuse = "the TC4 mass law is not published, and ours is a stand-in" };
        yield return new(Source, "and if they weigh 50% less, %", 70, Change(Weighing(0.5), drops), 5);
        yield return new(Source, "half the span of the fraction for ν of 5 to 15, %", 26, Math.Abs(Change(ice, Drops((10, 5))) - Change(ice, Drops((10, 15)))) / 2, 3);

        var (clear, cloud) = (Planck.At(1e4 / 11).Radiance(298), (Func<float, double>)(kelvin => Planck.At(1e4 / 11).Radiance(kelvin)));
        yield return new(Source, "an emissivity of 0.7 at 240 K, with the cloud taken 0.65 K too warm", 0.7055, 0.7 * (cloud(240) - clear) / (cloud(240.65f) - clear), 0.0005);

        double Change(Absorber otherIce, Absorber otherDrops) => 100 * (otherIce.ShareOf(otherDrops, beta) / Found - 1);
        static Absorber Weighing(double factor) => Optics.Absorb(Optics.Crystals(WarmestK).Heavier(factor), WarmestK);
    }

    public static IEnumerable<Chart> Charts()
    {
        IceCrystals[] family = [.. Enumerable.Range(0, 30).Select(size => SizeScheme.Tropical.OfLength(15 * Math.Pow(1.11, size)))];
        yield return new($"{Source}-fig1", "Absorption of anvil cirrus in the two CO2 bands", "effective diameter, µm", "Qabs", new[] { 13.3, 14.2 }
            .Select(um => new Curve($"{um} µm", Array.ConvertAll(family, crystals => crystals.EffectiveDiameterUm), Array.ConvertAll(family, crystals => crystals.Optics(um).Absorption))));

        var best = new BestOptics(Optics.Bands);
        yield return new($"{Source}-fig7", "Beta against the liquid fraction at -22 °C", "liquid fraction", "beta", new[] { 9, 10, 11 }
            .Select(mean => Curve.Of($"the paper's optics, drops of {mean} µm", 0, 1, share => Ice(WarmestK).BetaWith(Drops((mean, 9)), share)))
            .Append(Curve.Of("our optics, drops of 10 µm", 0, 1, share => best.Ice(WarmestK, Ice(WarmestK).Beta).BetaWith(best.Drops(WarmestK, MixedPhaseOptics.UsualDrops), share))));
    }

    private static Absorber Ice(double kelvin) => Optics.Ice(kelvin, double.NaN);

    private static Absorber Drops((double MeanUm, double Nu) drops) => Optics.Drops(WarmestK, drops);

    private static double CarbonDioxideRatio(double diameterUm)
    {
        var crystals = SizeScheme.Tropical.OfLength(Roots.Between(lengthUm => SizeScheme.Tropical.OfLength(lengthUm).EffectiveDiameterUm - diameterUm, 10, 500));
        return crystals.Optics(14.2).Absorption / crystals.Optics(13.3).Absorption;
    }
}
