using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;

namespace StreamRetrieval.Retrievals.Scenes;

/// <summary>Mie drops with the index of supercooled water, both modes of the ice, and scattering solved in full.</summary>
internal sealed record BestOptics((float WindowUm, float SplitUm) Bands) : MixedPhaseOptics(Bands)
{
    // The cloud that stands for a bin's pixels: the middle of the screened emissivities, seen at 30° against a tropical sea.
    private const double TypicalDepth = 0.45, TypicalCosine = 0.87;
    private const float TypicalClearK = 292;

    /// <summary>No model of ice gives the beta that is observed, so the ice takes the scene's own.</summary>
    public override Absorber Ice(double kelvin, double baseline) => base.Ice(kelvin, baseline) is var ice ? ice with { Split = baseline * ice.Window } : ice;

    public override IceCrystals Crystals(double kelvin) => SizeScheme.Tropical.OfTemperature(kelvin);

    protected override Efficiencies DropOptics(double diameterUm, double nu, double wavelengthUm, double kelvin) => Mie.Gamma(diameterUm, nu, wavelengthUm, RefractiveIndex.Water(wavelengthUm, kelvin));

    // What a cloud reflects, it does not emit. Eq. 3 takes that loss for more emissivity, and the paper's scaling leaves it out.
    protected override double Effective(Efficiencies optics, double wavelengthUm, double kelvin)
    {
        var (planck, area) = (Planck.At(1e4 / wavelengthUm), TypicalDepth / optics.Effective);
        var layer = new DoublingSolver(optics.Albedo, optics.Asymmetry, [TypicalCosine], streams: 6).Responses(area * optics.Extinction, 1)[0][0];
        var cloud = planck.Radiance((float)kelvin);
        return -Math.Log(layer.Transmissivity - layer.Reflectivity * cloud / (planck.Radiance(TypicalClearK) - cloud)) * TypicalCosine / area;
    }
}
