namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>How far the real air may be from the air that the model was given: one standard deviation.</summary>
/// <param name="TemperatureK">Of the whole column at once.</param>
/// <param name="LogMoisture">Of the logarithm of all the water vapour at once.</param>
/// <param name="UpperLogMoisture">Of the vapour that one sounding band sees, beside that. It is large, as several bands count the same error.</param>
/// <param name="LandSkinK">Of a skin temperature that is guessed from the air.</param>
internal sealed record AirErrors(float TemperatureK, float LogMoisture, float UpperLogMoisture, float LandSkinK, float SeaSkinK)
{
    /// <summary>Of a skin temperature that is given.</summary>
    public (float Sea, float Land) GivenSkinK { get; init; } = (0.6f, 2.2f);

    /// <summary>A weather model's grid, for a cell of about 100 km. Its land is smoother than the real one, and its hours are few.</summary>
    public static readonly AirErrors Forecast = new(1.2f, 0.2f, 0.4f, 6, 2.5f) { GivenSkinK = (1, 4.5f) };

    /// <summary>A forecast or sounding for the pixel's own place and time.</summary>
    public static readonly AirErrors Local = new(0.7f, 0.12f, 0.09f, 5, 2.5f);

    /// <summary>One sounding that stands for a whole scene.</summary>
    public static readonly AirErrors Regional = new(2, 0.3f, 0.8f, 7, 3);

    /// <summary>Weather, and terrain, against a zonal mean.</summary>
    public static readonly AirErrors Climatology = new(4.5f, 0.5f, 1.6f, 9, 3.5f);
}
