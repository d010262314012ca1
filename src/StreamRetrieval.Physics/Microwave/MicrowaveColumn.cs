namespace StreamRetrieval.Physics.Microwave;

/// <summary>A stretch of air along one direction: its transmittance, and what it emits upward and downward, in K.</summary>
internal readonly record struct AirPath(float Through, float Up, float Down)
{
    /// <summary>What comes down through it from a sky of this brightness.</summary>
    public float Under(float skyK) => Down + Through * skyK;

    /// <summary>What comes up through it from a mirror-like ground, with nothing from above.</summary>
    public float Over(float emissivity, float skinK) => Up + Through * float.Lerp(Down, skinK, emissivity);

    /// <summary>The share of what comes from above that such a ground sends back.</summary>
    public float Albedo(float emissivity) => Through * Through * (1 - emissivity);
}

/// <summary>The layers of an atmosphere at one frequency, from the ground up.</summary>
/// <remarks>Radiances are in K, as hf/k × (occupation + ½). Above 100 K that is the brightness temperature to 0.1 K, and it adds linearly.</remarks>
/// <param name="LevelK">At the layers' edges.</param>
/// <param name="Depth">Each layer's vertical optical depth.</param>
internal sealed record MicrowaveColumn(double Ghz, float[] LevelK, float[] Depth)
{
    /// <summary>The cosmic background.</summary>
    public float SpaceK { get; } = (float)(0.0479924 * Ghz * (1 / (Math.Exp(0.0479924 * Ghz / 2.728) - 1) + 0.5));

    /// <summary>The depths of the layers between levels, for an absorption in Np/km that is exponential in height between them.</summary>
    public static float[] Depths(IReadOnlyList<AirLevel> levels, double[] perKm) => [.. Enumerable.Range(0, levels.Count - 1).Select(k =>
        (float)((levels[k + 1].HeightKm - levels[k].HeightKm) * (Math.Log(perKm[k] / perKm[k + 1]) is var fall && Math.Abs(fall) > 1e-6 ? (perKm[k] - perKm[k + 1]) / fall : perKm[k])))];

    /// <summary>Between two levels. Temperature is linear in optical depth within each layer.</summary>
    public AirPath Path(int from, int to, float secant)
    {
        float through = 1, up = 0, down = 0;
        for (var k = from; k < to; k++)
        {
            var slant = Math.Min(Depth[k] * secant, 30);
            var passes = MathF.Exp(-slant);
            var far = (slant < 0.01f ? slant * (0.5f - slant / 3) : (1 - passes) / slant - passes) * (LevelK[k] - LevelK[k + 1]);
            (up, down) = (up * passes + LevelK[k + 1] * (1 - passes) + far, down + through * (LevelK[k] * (1 - passes) - far));
            through = through < 1e-12f ? 0 : through * passes;
        }

        return new(through, up, down);
    }

    /// <summary>The brightness temperature at the top, with nothing that scatters.</summary>
    public float Brightness(float secant, float emissivity, float skinK) => Path(0, Depth.Length, secant) is var air ? air.Over(emissivity, skinK) + air.Albedo(emissivity) * SpaceK : 0;
}
