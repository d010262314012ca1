using System.Numerics;

namespace StreamRetrieval.Physics.Optics;

/// <summary>What a cloud is made of.</summary>
internal enum Particles
{
    Drops,
    Ice,

    /// <summary>Drops and crystals with half of the optical depth each, the crystals 2.5 times as large.</summary>
    Mixed,
}

/// <summary>The single-scattering properties that the best estimate assumes.</summary>
internal static class CloudOptics
{
    /// <summary>Where optical depth is defined, and the wavelength that stands for every solar band in which clouds absorb nothing.</summary>
    public const double VisibleUm = 0.64;

    /// <summary>The ν of each gamma distribution.</summary>
    private const double DropShape = 9, IceShape = IceCrystals.SphereShape, BroadIceShape = -1;

    /// <summary>Halfway between the efficiencies of small and large crystals in Mitchell and d'Entremont (2011).</summary>
    private const double IceTunneling = 0.65;

    public static Efficiencies Drops(double effectiveDiameterUm, double wavelengthUm, double kelvin)
        => Mie.Gamma(effectiveDiameterUm, DropShape, wavelengthUm, RefractiveIndex.Water(wavelengthUm, kelvin));

    /// <summary>For imagers, which read size from 3.7 and 12 µm against 11. There this model is the nearer to exact calculations.</summary>
    public static Efficiencies Ice(double effectiveDiameterUm, double wavelengthUm)
    {
        if (wavelengthUm < 1)
        {
            // Spheres scatter visible light too far forward. This is the band fit of Fu (1996) for hexagonal columns.
            var size = Math.Min(0.7698 * effectiveDiameterUm, 130);
            return new(2, 0, 0.74812728 + size * (9.5684492e-4 + size * (-1.1151708e-6 - size * 8.1557303e-9)));
        }

        return Crystals(effectiveDiameterUm, wavelengthUm, IceShape, (um, index, admitted) => AnomalousDiffraction.ScramblingCrystal(um, wavelengthUm, index, IceTunneling, admitted));
    }

    /// <summary>For spectrometers on the ground, which need the absorption itself, and its shape from 8 to 20 µm. There this one is the nearer.</summary>
    public static Efficiencies LongwaveIce(double effectiveDiameterUm, double wavelengthUm)
        => Crystals(effectiveDiameterUm, wavelengthUm, BroadIceShape, (um, index, admitted) => AnomalousDiffraction.TrappingCrystal(um, wavelengthUm, index, admitted));

    // Diffraction gives no asymmetry, so that comes from spheres.
    private static Efficiencies Crystals(double effectiveDiameterUm, double wavelengthUm, double shape, Func<double, Complex, double, Efficiencies> crystal)
    {
        var index = RefractiveIndex.Ice(wavelengthUm);
        var admitted = 1 - Fresnel.Diffuse(index);
        return Efficiencies.OverGamma(effectiveDiameterUm, shape, um => crystal(um, index, admitted))
            with
        { Asymmetry = Mie.Gamma(effectiveDiameterUm, IceShape, wavelengthUm, index).Asymmetry };
    }
}
