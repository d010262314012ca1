namespace StreamRetrieval.Physics.Optics;

/// <summary>Projected area σD^δ and mass αD^β of a crystal of length D, in cgs units (Mitchell et al. 2006, Table 2).</summary>
internal sealed record CrystalShape(double Sigma, double Delta, double Alpha, double Beta)
{
    public static readonly CrystalShape QuasiSphere = new(0.5414, 2, 0.21875, 3);
    public static readonly CrystalShape SmallIrregular = new(0.4715, 2, 0.20935, 3);
    public static readonly CrystalShape SmallRosette = new(0.147, 1.75, 0.026, 2.75);
    public static readonly CrystalShape SmallColumn = new(0.6837, 2, 0.2515, 3);

    /// <summary>The paper prints 2.879 for β. Only 2.897 makes the mass continuous at 100 µm.</summary>
    public static readonly CrystalShape SmallPolycrystal = new(0.2285, 1.88, 0.0581, 2.897);
    public static readonly CrystalShape SmallPlate = new(0.2395, 1.855, 0.04953, 2.852);
    public static readonly CrystalShape LargeIrregular = new(0.4715, 2, 0.0615, 2.734);
    public static readonly CrystalShape LargePolycrystal = new(0.2285, 1.88, 0.007389, 2.449);
    public static readonly CrystalShape LargeRosette = new(0.1404, 1.74, 0.026, 2.75);
    public static readonly CrystalShape LargeColumn = new(0.0459, 1.415, 0.001658, 1.91);
    public static readonly CrystalShape LargePlate = new(0.2395, 1.855, 0.007389, 2.449);

    public double AreaUm2(double lengthUm) => Sigma * Math.Pow(lengthUm * 1e-4, Delta) * 1e8;

    /// <summary>The mass, as a volume of solid ice.</summary>
    public double VolumeUm3(double lengthUm) => Alpha * Math.Pow(lengthUm * 1e-4, Beta) / Density.IceGCm3 * 1e12;
}

internal static class Density
{
    public const float IceGCm3 = 0.917f;
    public const float WaterGCm3 = 1;
}
