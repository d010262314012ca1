namespace StreamRetrieval.Retrievals.Ground;

/// <summary>What was retrieved from one spectrum.</summary>
internal sealed class GroundProduct(Spectrum spectrum)
{
    public static readonly Quantity CloudBase = new("cloud_base_m", "m", "Above the ground: the ceilometer's, or else estimated from the spectrum.");
    public static readonly Quantity OpticalDepth = Quantities.OpticalDepth with { Meaning = "The optical depth in the geometric limit (Qext = 2), close to that in visible light." };
    public static readonly Quantity LiquidDepth = new("liquid_optical_depth", "1", "The drops' part of it.");
    public static readonly Quantity IceDepth = new("ice_optical_depth", "1", "The crystals' part of it.");
    public static readonly Quantity LiquidDiameter = new("liquid_effective_diameter_um", "µm", "Of the drops.");
    public static readonly Quantity IceDiameter = new("ice_effective_diameter_um", "µm", "Of the crystals.");

    /// <summary>Those that have an error bar, in the order of the columns.</summary>
    public static readonly Quantity[] Retrieved =
    [
        CloudBase, Quantities.Temperature, Quantities.Emissivity, OpticalDepth, LiquidDepth, IceDepth, LiquidDiameter, IceDiameter,
        Quantities.LiquidWaterPath, Quantities.IceWaterPath,
    ];

    public Spectrum Spectrum => spectrum;

    public Phase Phase { get; set; }

    public Quality Quality { get; set; }

    public float CloudProbability { get; set; } = float.NaN;

    public float SupercooledProbability { get; set; } = float.NaN;

    /// <summary>For each of <see cref="Retrieved"/>. NaN means not retrieved.</summary>
    public (float Value, float Sd)[] Estimates { get; } = Array.ConvertAll(Retrieved, _ => (float.NaN, float.NaN));

    public ref (float Value, float Sd) this[Quantity quantity] => ref Estimates[Array.IndexOf(Retrieved, quantity)];
}
