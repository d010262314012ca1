using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Retrievals.Scenes;

namespace StreamRetrieval.Retrievals.Methods.Mitchell2011;

/// <summary>Modified anomalous diffraction for both phases, the index of warm water, the ice's large mode alone, and Eq. 7 for scattering.</summary>
internal sealed record PapersOptics((float WindowUm, float SplitUm) Bands) : MixedPhaseOptics(Bands)
{
    /// <summary>MODIS bands 31 and 32.</summary>
    public static readonly PapersOptics Modis = new((11.03f, 12.02f));

    public override IceCrystals Crystals(double kelvin) => SizeScheme.Tropical.LargeMode(kelvin);

    protected override Efficiencies DropOptics(double diameterUm, double nu, double wavelengthUm, double kelvin)
    {
        var index = RefractiveIndex.Water(wavelengthUm, 298);
        return Efficiencies.OverGamma(diameterUm, nu, um => AnomalousDiffraction.Particle(um, wavelengthUm, index, tunneling: 1, edge: true))
            with
        { Asymmetry = Mie.Gamma(diameterUm, nu, wavelengthUm, index).Asymmetry };
    }

    protected override double Effective(Efficiencies optics, double wavelengthUm, double kelvin) => optics.Effective;
}
