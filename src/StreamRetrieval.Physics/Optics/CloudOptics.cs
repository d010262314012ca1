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

    private const double DropShape = 9, IceShape = 2;

    /// <summary>Halfway between the efficiencies of small and large crystals in Mitchell and d'Entremont (2011).</summary>
    private const double IceTunneling = 0.65;

    public static Efficiencies Drops(double effectiveDiameterUm, double wavelengthUm, double kelvin)
        => Mie.Gamma(effectiveDiameterUm, DropShape, wavelengthUm, RefractiveIndex.Water(wavelengthUm, kelvin));

    public static Efficiencies Ice(double effectiveDiameterUm, double wavelengthUm)
    {
        if (wavelengthUm < 1)
        {
            // Spheres scatter visible light too far forward. This is the band fit of Fu (1996) for hexagonal columns.
            var size = Math.Min(0.7698 * effectiveDiameterUm, 130);
            return new(2, 0, 0.74812728 + size * (9.5684492e-4 + size * (-1.1151708e-6 - size * 8.1557303e-9)));
        }

        // Diffraction gives no asymmetry, so that comes from spheres.
        var index = RefractiveIndex.Ice(wavelengthUm);
        var admitted = 1 - Fresnel.Diffuse(index);
        return Efficiencies.OverGamma(effectiveDiameterUm, IceShape, um => AnomalousDiffraction.RoughCrystal(um, wavelengthUm, index, IceTunneling, admitted))
            with { Asymmetry = Mie.Gamma(effectiveDiameterUm, IceShape, wavelengthUm, index).Asymmetry };
    }
}
