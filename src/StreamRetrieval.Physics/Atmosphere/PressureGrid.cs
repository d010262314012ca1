namespace StreamRetrieval.Physics.Atmosphere;

/// <summary>The 101 AIRS pressure levels, from 0.005 hPa down to 1100 hPa. Layer k lies between levels k and k + 1.</summary>
internal static class PressureGrid
{
    public const int Levels = 101;
    public const int Layers = Levels - 1;

    public static readonly float[] Hpa = [.. Enumerable.Range(0, Levels).Select(Pressure)];

    public static readonly float[] LogHpa = [.. Hpa.Select(pressure => MathF.Log(pressure))];

    // By definition p^(2/7) is the parabola through 0.005, 300 and 1100 hPa at levels 0, 63 and 100.
    private static float Pressure(int k) => (float)Math.Pow(
        Math.Pow(0.005, 2.0 / 7) * (k - 63) * (k - 100) / (63 * 100)
        + Math.Pow(300, 2.0 / 7) * k * (100 - k) / (63 * 37)
        + Math.Pow(1100, 2.0 / 7) * k * (k - 63) / (100 * 37),
        3.5);
}
