using static StreamRetrieval.Physics.Optics.CrystalShape;

namespace StreamRetrieval.Physics.Optics;

/// <summary>The two-mode size distributions and shape recipes of Mitchell et al. (2006). One length, the large mode's mean, decides each.</summary>
/// <param name="LengthUm">That length at a temperature in °C.</param>
/// <param name="SmallShare">The small mode's share of the mass at a length.</param>
internal sealed record SizeScheme(string Name, Func<double, double> LengthUm, Func<double, IceCrystals> Small, Func<double, IceCrystals> Large, Func<double, double> SmallShare)
{
    // Tunneling efficiencies of Mitchell and d'Entremont (2011): small crystals are rounder.
    public const double SmallTunneling = 0.9, LargeTunneling = 0.4;

    /// <summary>Nearer the equator than this, ice is taken to be anvil cirrus.</summary>
    private const float TropicsDegrees = 23.5f;

    public static readonly (double, CrystalShape)[] TropicalSmall = [(44.6, QuasiSphere), (48.4, SmallIrregular), (5.6, SmallColumn), (1.4, SmallPlate)];

    /// <summary>Ivanova et al. (2001). The large mode's recipe was measured at -45 °C, and is used at every temperature.</summary>
    public static readonly SizeScheme MidLatitude = new(
        "mid_latitude",
        celsius => 337.7 * Math.Exp(0.01754 * celsius),
        _ => IceCrystals.Mode([(53, QuasiSphere), (31, SmallIrregular), (16, SmallRosette)], 3.24, 27.4, SmallTunneling),
        lengthUm => IceCrystals.Mode([(7, LargeColumn), (50, LargeRosette), (43, LargeIrregular)], 2.64, lengthUm, LargeTunneling),
        lengthUm => 0.11 + 0.89 * Math.Exp(-Math.Pow(lengthUm / 50, 2)));

    /// <summary>Anvil cirrus. The scheme of Mitchell et al. (1999) stands in for its unpublished successor.</summary>
    public static readonly SizeScheme Tropical = new(
        "tropical",
        celsius => 1031 * Math.Exp(0.05522 * (celsius - 4)),
        lengthUm => IceCrystals.Mode(TropicalSmall, 0, 1 / (1.49 / lengthUm + 0.0583), SmallTunneling),
        lengthUm => IceCrystals.Mode([(30, LargeColumn), (5, LargePlate), (65, LargePolycrystal)], 0, lengthUm, LargeTunneling),
        lengthUm => 0.025 + 0.975 * Math.Exp(-Math.Pow(lengthUm / 80, 2)));

    public static IReadOnlyList<SizeScheme> All { get; } = [MidLatitude, Tropical];

    public static SizeScheme At(float latitude) => Math.Abs(latitude) < TropicsDegrees ? Tropical : MidLatitude;

    public IceCrystals OfLength(double lengthUm) => Large(lengthUm).With(Small(lengthUm), SmallShare(lengthUm));

    public IceCrystals OfTemperature(double kelvin) => OfLength(LengthUm(kelvin - 273.15));

    public IceCrystals LargeMode(double kelvin) => Large(LengthUm(kelvin - 273.15));
}
