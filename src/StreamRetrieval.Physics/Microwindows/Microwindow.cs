namespace StreamRetrieval.Physics.Microwindows;

/// <summary>A stretch of the spectrum between absorption lines, through which a spectrometer on the ground sees the clouds.</summary>
internal sealed record Microwindow(int Index, float LowCm1, float HighCm1)
{
    /// <summary>The CLARRA group's windows, with some of MIXCRA's and TCWret's, and four in an AERI's second channel.</summary>
    public static readonly Microwindow[] All = [.. new (float Low, float High)[]
    {
        (495, 498), (529.9f, 531.5f), (558, 562), (571, 574), (770.9f, 774.8f), (785.9f, 790.7f), (809.5f, 813.5f), (817, 823.5f),
        (828.6f, 834.6f), (835.8f, 838.7f), (843.1f, 848.1f), (860.1f, 864), (872.5f, 877.5f), (891.9f, 895.8f), (898.2f, 904.8f),
        (929.6f, 939.7f), (958, 964.3f), (985, 991.5f), (1076.6f, 1084.8f), (1092.2f, 1098.1f), (1102.5f, 1105), (1113.6f, 1116.6f),
        (1124.4f, 1132.6f), (1142.2f, 1148), (1155.2f, 1163.4f), (1230.5f, 1233), (2500, 2510), (2615, 2617.5f), (2673.2f, 2674.3f), (2684.5f, 2688.5f),
    }.Select((bounds, index) => new Microwindow(index, bounds.Low, bounds.High))];

    /// <summary>The window at 11.1 µm.</summary>
    public static readonly Microwindow Eleven = All[14];

    /// <summary>The spacing of an AERI's points, in cm⁻¹.</summary>
    public const float AeriStepCm1 = 15799f / 32768;

    public float CentreCm1 => (LowCm1 + HighCm1) / 2;

    /// <summary>Its rounded centre.</summary>
    public string Name => $"{(int)(CentreCm1 + 0.5f)}";

    public bool IsShortwave => LowCm1 > 2000;

    public Planck Planck { get; } = Planck.At((LowCm1 + HighCm1) / 2);
}
