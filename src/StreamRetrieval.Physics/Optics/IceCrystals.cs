namespace StreamRetrieval.Physics.Optics;

/// <summary>A population of ice crystals: the two-mode size distributions and shape recipes of Mitchell et al. (2006).</summary>
internal sealed class IceCrystals
{
    // Tunneling efficiencies of Mitchell and d'Entremont (2011): small crystals are rounder.
    private const double SmallTunneling = 0.9, LargeTunneling = 0.4;

    private static readonly (double, CrystalShape)[] MidLatitudeSmall =
        [(53, CrystalShape.QuasiSphere), (31, CrystalShape.SmallIrregular), (16, CrystalShape.SmallRosette)];

    // The recipe measured at -45 °C, used at every temperature.
    private static readonly (double, CrystalShape)[] MidLatitudeLarge =
        [(7, CrystalShape.LargeColumn), (50, CrystalShape.LargeRosette), (43, CrystalShape.LargeIrregular)];

    private static readonly (double, CrystalShape)[] TropicalSmall =
        [(44.6, CrystalShape.QuasiSphere), (48.4, CrystalShape.SmallIrregular), (5.6, CrystalShape.SmallColumn), (1.4, CrystalShape.SmallPlate)];

    private static readonly (double, CrystalShape)[] TropicalLarge =
        [(30, CrystalShape.LargeColumn), (5, CrystalShape.LargePlate), (65, CrystalShape.LargePolycrystal)];

    private readonly Bin[] bins;

    private IceCrystals(IEnumerable<Bin> bins) => this.bins = [.. bins];

    /// <summary>1.5 × volume / projected area (Eq. 8).</summary>
    public double EffectiveDiameterUm => bins.Sum(bin => bin.Area * bin.DiameterUm) / bins.Sum(bin => bin.Area);

    /// <summary>Mid-latitude cirrus (Ivanova et al. 2001).</summary>
    public static IceCrystals MidLatitude(double kelvin)
    {
        var lengthUm = 337.7 * Math.Exp(0.01754 * (kelvin - 273.15));
        var small = 0.11 + 0.89 * Math.Exp(-Math.Pow(lengthUm / 50, 2));
        return new(Mode(MidLatitudeSmall, 3.24, 27.4, small, SmallTunneling).Concat(Mode(MidLatitudeLarge, 2.64, lengthUm, 1 - small, LargeTunneling)));
    }

    /// <summary>Tropical anvil cirrus. The scheme of Mitchell et al. (1999) stands in for its unpublished successor.</summary>
    public static IceCrystals Tropical(double kelvin)
    {
        var lengthUm = 1031 * Math.Exp(0.05522 * (kelvin - 273.15 - 4));
        var small = 0.025 + 0.975 * Math.Exp(-Math.Pow(lengthUm / 80, 2));
        return new(Mode(TropicalSmall, 0, 1 / (1.49 / lengthUm + 0.0583), small, SmallTunneling)
            .Concat(Mode(TropicalLarge, 0, lengthUm, 1 - small, LargeTunneling)));
    }

    /// <summary>Area-weighted extinction and absorption by modified anomalous diffraction (Eq. 4).</summary>
    public Efficiencies Optics(double wavelengthUm)
    {
        var index = RefractiveIndex.Ice(wavelengthUm);
        return Efficiencies.Mix(bins.Select(bin
            => (bin.Area, AnomalousDiffraction.Particle(bin.DiameterUm, wavelengthUm, index, bin.Tunneling, edge: false))));
    }

    // One gamma mode (Eq. 3), on steps that are even in the logarithm of the length, scaled to its share of the mass.
    private static IEnumerable<Bin> Mode((double Percent, CrystalShape Shape)[] recipe, double nu, double meanUm, double massShare, double tunneling)
    {
        const int Steps = 24;
        var bins = (
            from step in Enumerable.Range(0, Steps)
            let lengthUm = meanUm * 0.05 * Math.Pow(400, step / (Steps - 1.0))
            let number = Math.Pow(lengthUm / meanUm, nu + 1) * Math.Exp(-(nu + 1) * lengthUm / meanUm)
            from part in recipe
            let area = part.Shape.AreaUm2(lengthUm)
            select new Bin(number * part.Percent * area, 1.5 * part.Shape.VolumeUm3(lengthUm) / area, tunneling)).ToList();
        var scale = massShare / bins.Sum(bin => bin.Area * bin.DiameterUm);
        return bins.Select(bin => bin with { Area = bin.Area * scale });
    }

    private readonly record struct Bin(double Area, double DiameterUm, double Tunneling);
}
