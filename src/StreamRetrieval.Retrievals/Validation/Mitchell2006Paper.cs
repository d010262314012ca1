using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Retrievals.Methods.Mitchell2006;

namespace StreamRetrieval.Retrievals.Validation;

/// <summary>Mitchell, d'Entremont and Lawson (2006).</summary>
internal static class Mitchell2006Paper
{
    private const string Source = "mitchell2006";
    private const float Weak = 3.74f, Moderate = 8.55f, Strong = 11.4f;

    /// <summary>The mean length of the large mode in mid-latitude cirrus, and its standard deviation.</summary>
    private const double UsualUm = 210, SpreadUm = 90;

    private static readonly (string Name, float Over, float Under)[] Ratios = [("3.74/11.4", Weak, Strong), ("8.55/11.4", Moderate, Strong), ("3.74/8.55", Weak, Moderate)];

    public static IEnumerable<Figure> Figures() => Ice().Concat(Water()).Concat(Phase());

    public static IEnumerable<Chart> Charts()
    {
        foreach (var (figure, um) in new[] { (3, Moderate), (4, Weak) })
        {
            yield return new($"{Source}-fig{figure}", $"Emissivity of mid-latitude cirrus at {um} µm", "ice water path, g/m²", "emissivity", new[] { -SpreadUm, 0, SpreadUm }.Select(off =>
            {
                var crystals = SizeScheme.MidLatitude.OfLength(UsualUm + off);
                var optics = crystals.ScatteringOptics(um);
                return Curve.Of($"mean length {UsualUm + off} µm", 0, 300, path => TwoStream.Layer(optics, 1.5 * path / (Density.IceGCm3 * crystals.EffectiveDiameterUm), 1).Emissivity);
            }));
        }

        foreach (var (figure, scheme) in new[] { (5, SizeScheme.MidLatitude), (7, SizeScheme.Tropical) })
        {
            yield return new($"{Source}-fig{figure}", $"Optical depth ratios of ice: {scheme.Name}", "effective diameter, µm", "ratio",
                Ratios.Select(ratio => RatioCurve.Of(scheme, ratio.Over, ratio.Under) is var curve ? new Curve(ratio.Name, curve.DiameterUm, curve.Ratio) : null!));
        }

        yield return new($"{Source}-fig9", "Optical depth ratios of water clouds", "effective diameter, µm", "ratio",
            from ratio in Ratios.Take(2)
            from path in new[] { 10, 50 }
            select Curve.Of($"{ratio.Name}, {path} g/m²", 5, 45, um => Depth(Drops(ratio.Over, um, path).Emissivity) / Depth(Drops(ratio.Under, um, path).Emissivity)));
        yield return new($"{Source}-fig10", "Emissivity of water clouds at 3.74 µm", "liquid water path, g/m²", "emissivity",
            new[] { 5, 10, 20 }.Select(mean => Curve.Of($"mean diameter {mean} µm", 0, 150, path => Drops(Weak, mean * 13.0 / 11, path).Emissivity)));
    }

    private static IEnumerable<Figure> Ice()
    {
        var scheme = SizeScheme.MidLatitude;
        yield return new(Source, "the large mode alone overstates De, %", 45, 100 * (scheme.Large(UsualUm).EffectiveDiameterUm / scheme.OfLength(UsualUm).EffectiveDiameterUm - 1), 5);
        foreach (var (um, stated) in new[] { (Moderate, 20), (Weak, 17) })
        {
            double Path(double lengthUm) => scheme.OfLength(lengthUm) is var crystals ? crystals.EffectiveDiameterUm / crystals.Optics(um).Absorption : 0;
            var (small, large) = (Path(UsualUm - SpreadUm), Path(UsualUm + SpreadUm));
            yield return new(Source, $"ice water path at {um} µm for lengths of 210 ± 90 µm, ±%", stated, 100 * (large - small) / (large + small), 5);
        }

        foreach (var (name, over, under) in Ratios)
        {
            yield return new(Source, $"turns of the mid-latitude {name} ratio against De", 1, Turns(RatioCurve.Of(scheme, over, under)), Claim: Claim.AtLeast)
            {
                Excuse = under == Moderate ? "with our stand-in for the shape recipe, this ratio only flattens" : null,
            };
        }

        yield return new(Source, "turns of the three tropical ratios against De", 0, Ratios.Sum(ratio => Turns(RatioCurve.Of(SizeScheme.Tropical, ratio.Over, ratio.Under))));

        // Up to the longest crystals of the paper's Figs. 3 and 4.
        static int Turns(RatioCurve curve)
        {
            double[] ratios = [.. curve.Ratio.Where((_, size) => RatioCurve.LengthUm(size) <= UsualUm + SpreadUm)];
            return Enumerable.Range(2, ratios.Length - 2).Count(i => (ratios[i] - ratios[i - 1]) * (ratios[i - 1] - ratios[i - 2]) < 0);
        }
    }

    // Clouds of other widths are retrieved as if they had the paper's.
    private static IEnumerable<Figure> Water()
    {
        const double PathGm2 = 20;
        var errors =
            from nu in new[] { 5, 13 }
            from um in new[] { 10, 16, 24 }
            let emissivity = (Func<float, SeenBand>)(band => new(band, TwoStream.Layer(Sphere(band, um, nu), 1.5 * PathGm2 / um, 1).Emissivity))
            select Math.Abs(DropIteration.Solve(emissivity(Weak), emissivity(Strong), 1).PathGm2 / PathGm2 - 1);
        yield return new(Source, "liquid water path for ν of 5 to 13, ±%", 4, 100 * errors.Max(), Claim: Claim.AtMost);
    }

    private static IEnumerable<Figure> Phase()
    {
        const double Limit = Microphysics.IceRatio;
        const string Scatters = "scattering at 3.74 µm lifts water over the limit";
        yield return new(Source, "3.74/11.4 of water, De 12, absorption alone", Limit, Absorbed(12), Claim: Claim.AtMost);
        yield return new(Source, "3.74/11.4 of water, De 40, absorption alone", Limit, Absorbed(40), Claim: Claim.AtMost) { Excuse = "drops pass the limit at De 22" };
        yield return new(Source, "3.74/11.4 of water, De 20, 50 g/m², from 1 - T - R", Limit, Exact(Sphere(Weak, 20), Sphere(Strong, 20), 3.75, layer => layer.Emissivity), Claim: Claim.AtMost) { Excuse = Scatters };
        yield return new(Source, "3.74/11.4 of water, De 12, 10 g/m², from 1 - T", Limit, Exact(Sphere(Weak, 12), Sphere(Strong, 12), 1.25, layer => 1 - layer.Transmissivity), Claim: Claim.AtMost) { Excuse = Scatters };
        yield return new(Source, "3.74/11.4 of ice, least of both schemes, absorption alone", Limit, SizeScheme.All.Min(scheme => RatioCurve.Of(scheme, Weak, Strong) is var curve
            ? curve.Ratio.Where((_, size) => curve.DiameterUm[size] > 15).Min() : 0), Claim: Claim.AtLeast);
        var (weak, strong) = (CloudOptics.Ice(20, Weak), CloudOptics.Ice(20, Strong));
        yield return new(Source, "3.74/11.4 of ice, De 20, τ 1, from 1 - T - R", Limit, Exact(weak, strong, 0.5, layer => layer.Emissivity), Claim: Claim.AtLeast);
        yield return new(Source, "3.74/11.4 of ice, De 20, τ 1, from 1 - T", Limit, Exact(weak, strong, 0.5, layer => 1 - layer.Transmissivity), Claim: Claim.AtLeast);

        static double Absorbed(double um) => Sphere(Weak, um).Absorption / Sphere(Strong, um).Absorption;

        static double Exact(Efficiencies weak, Efficiencies strong, double area, Func<LayerResponse, double> emissivity)
        {
            double Of(Efficiencies optics) => Depth(emissivity(new DoublingSolver(optics.Albedo, optics.Asymmetry, [1]).Responses(area * optics.Extinction, 1)[0][0]));
            return Of(weak) / Of(strong);
        }
    }

    private static Efficiencies Sphere(float wavelengthUm, double diameterUm, double nu = DropIteration.Shape) =>
        Mie.Gamma(diameterUm, nu, wavelengthUm, RefractiveIndex.Water(wavelengthUm, DropIteration.IndexKelvin));

    private static LayerResponse Drops(float wavelengthUm, double diameterUm, double pathGm2) => DropIteration.Cloud(wavelengthUm, diameterUm, pathGm2, 1);

    private static double Depth(double emissivity) => -Math.Log(1 - emissivity);
}
