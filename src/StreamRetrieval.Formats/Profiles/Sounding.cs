using StreamRetrieval.Physics.Atmosphere;

namespace StreamRetrieval.Formats.Profiles;

/// <summary>One level as a file gives it. NaN means not given.</summary>
internal readonly record struct Level(float PressureHpa, float TemperatureK, float H2oGPerKg, float HeightM = float.NaN, float O3Ppmv = float.NaN);

/// <summary>A profile, with what it can be looked up by.</summary>
internal sealed record Sounding(Profile Profile, DateTime? Time, string? Name)
{
    /// <summary>A radiosonde's thousands of levels would not fit a message, and radiation does not see them.</summary>
    private const int MostLevels = 150;

    /// <summary>Puts levels in order, surface first, without the empty and the repeated ones.</summary>
    /// <exception cref="InvalidDataException">They do not make an atmosphere.</exception>
    public static Sounding From(IEnumerable<Level> given, DateTime? time, string? name = null)
    {
        var all = given.ToList();
        var levels = all.Where(level => level.PressureHpa > 0 && float.IsFinite(level.TemperatureK))
            .DistinctBy(level => level.PressureHpa).OrderByDescending(level => level.PressureHpa).ToList();
        var withHumidity = levels.Count(level => float.IsFinite(level.H2oGPerKg));
        if (levels.Count > MostLevels)
        {
            levels = Thin(levels);
        }

        var profile = new Profile(
            Column(level => level.PressureHpa), Column(level => level.TemperatureK), Column(level => level.H2oGPerKg), Column(level => level.O3Ppmv), Column(level => level.HeightM));
        var fault = withHumidity < 2 ? $"the ascent failed, as only {withHumidity} of its {all.Count} levels have a pressure, a temperature and a humidity" : profile.Fault();
        return fault is null ? new(profile, time, name) : throw new InvalidDataException($"{(name is null ? "the profile" : $"profile '{name}'")} cannot be used: {fault}");

        float[] Column(Func<Level, float> quantity) => [.. levels.Select(quantity)];
    }

    // Keeps the ground, and averages the rest into layers that are thinnest near it.
    private static List<Level> Thin(List<Level> levels) =>
    [
        levels[0],
        .. levels.Skip(1).GroupBy(level => (int)((MostLevels - 1) * MathF.Pow(1 - level.PressureHpa / levels[0].PressureHpa, 0.7f))).Select(layer => new Level(
            Mean(layer, level => level.PressureHpa), Mean(layer, level => level.TemperatureK), Mean(layer, level => level.H2oGPerKg),
            Mean(layer, level => level.HeightM), Mean(layer, level => level.O3Ppmv))),
    ];

    private static float Mean(IEnumerable<Level> layer, Func<Level, float> quantity) => layer.Select(quantity).Where(float.IsFinite).DefaultIfEmpty(float.NaN).Average();
}
