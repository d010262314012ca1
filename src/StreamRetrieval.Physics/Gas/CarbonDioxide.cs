namespace StreamRetrieval.Physics.Gas;

internal static class CarbonDioxide
{
    /// <summary>The global mean on a date: a parabola through 340 ppmv in 1981, 369.5 in 2000 and 420 in April 2023.</summary>
    public static float Ppmv(DateOnly date)
    {
        var years = date.Year - 2000 + date.DayOfYear / 365.25f;
        return 369.5f + years * (1.85f + 0.0138f * years);
    }
}
