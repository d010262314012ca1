namespace StreamRetrieval.Physics.Atmosphere;

/// <summary>The typical air and sea for a latitude and a day, for users who have no profile.</summary>
/// <remarks>The air is a blend of the AFGL atmospheres (Anderson et al. 1986), which stand for 15°, 45° and 60° in January and July.</remarks>
internal static class Climatology
{
    private static readonly Dictionary<string, float[]> Afgl = TableFile.ReadEmbedded("climatology");

    private static readonly float[] Zones = [15, 45, 60];
    private static readonly string[] Summers = ["tropical", "midlatitude_summer", "subarctic_summer"];
    private static readonly string[] Winters = ["tropical", "midlatitude_winter", "subarctic_winter"];

    // Round figures for the zonal-mean sea surface, in °C, and for half of its yearly range.
    private static readonly float[] SeaLatitudes = [-70, -60, -50, -40, -30, -20, -10, 0, 10, 20, 30, 40, 50, 60, 70, 80];
    private static readonly float[] SeaMeans = [-1.5f, 1, 6.5f, 14.5f, 20.5f, 24.5f, 27, 27.5f, 27.5f, 25.5f, 21.5f, 15.5f, 9, 5, 1, -1.5f];
    private static readonly float[] SeaSwings = [0.3f, 1, 1.5f, 2, 2.5f, 2, 1, 0, 0.7f, 1.8f, 3.3f, 4, 3.7f, 3, 2, 0.3f];

    public static AirColumn Air(float latitude, int dayOfYear)
    {
        var (zone, poleward) = Interpolation.Bracket(Zones, Math.Abs(latitude));
        var summer = (1 + Season(latitude, dayOfYear, warmestDay: 205)) / 2;
        return new AirColumn(Blend("temperature"), Blend("h2o"), Blend("o3"), 1013.25f, 0);

        float[] Blend(string quantity) => Mix(InZone(zone, quantity), InZone(zone + 1, quantity), poleward);
        float[] InZone(int at, string quantity) => Mix(Afgl[$"{Winters[at]}/{quantity}"], Afgl[$"{Summers[at]}/{quantity}"], summer);
    }

    public static float SeaSurfaceK(float latitude, int dayOfYear)
    {
        var at = Interpolation.Bracket(SeaLatitudes, latitude);
        return 273.15f + Interpolation.At(SeaMeans, at) + Interpolation.At(SeaSwings, at) * Season(latitude, dayOfYear, warmestDay: 235);
    }

    private static float Season(float latitude, int dayOfYear, int warmestDay)
        => MathF.Cos(MathF.Tau * (dayOfYear - warmestDay) / 365.25f) * (latitude < 0 ? -1 : 1);

    private static float[] Mix(float[] from, float[] to, float share) => [.. from.Zip(to, (a, b) => a + (b - a) * share)];
}
