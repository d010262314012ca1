namespace StreamRetrieval.Physics.Atmosphere;

/// <summary>A whole atmosphere on the <see cref="PressureGrid"/>, top first. The level at or below the ground is moved up to it.</summary>
internal sealed class AirColumn
{
    private const float GasConstantOverGravity = 29.271f; // m/K, for dry air

    public AirColumn(float[] temperatureK, float[] h2oGPerKg, float[] o3Ppmv, float surfaceHpa, float surfaceHeightM)
    {
        (TemperatureK, H2oGPerKg, O3Ppmv) = (temperatureK, h2oGPerKg, o3Ppmv);
        var (layer, share) = Interpolation.Bracket(PressureGrid.Hpa, surfaceHpa - 0.01f);
        (Surface, LowestLayerShare) = (layer + 1, share);
        PressureHpa = [.. PressureGrid.Hpa[..Surface], surfaceHpa];
        HeightM = new float[Surface + 1];
        HeightM[Surface] = surfaceHeightM;
        for (var k = Surface - 1; k >= 0; k--)
        {
            var virtualK = (temperatureK[k] + temperatureK[k + 1]) / 2 * (1 + 0.000608f * h2oGPerKg[k]);
            HeightM[k] = HeightM[k + 1] + GasConstantOverGravity * virtualK * MathF.Log(PressureHpa[k + 1] / PressureHpa[k]);
        }
    }

    public float[] TemperatureK { get; }

    public float[] H2oGPerKg { get; }

    public float[] O3Ppmv { get; }

    /// <summary>Ends at the ground.</summary>
    public float[] PressureHpa { get; }

    /// <summary>Above sea level. Ends at the ground.</summary>
    public float[] HeightM { get; }

    /// <summary>The number of the ground's level, which is also the number of layers above it.</summary>
    public int Surface { get; }

    /// <summary>How much of the grid's layer is left above the ground.</summary>
    public float LowestLayerShare { get; }

    /// <summary>Puts a profile on the grid. What it lacks, above its top or altogether, comes from <paramref name="background"/>.</summary>
    public static AirColumn From(Profile profile, AirColumn background)
    {
        var surfaceHpa = profile.PressureHpa[0];
        var standardHeightM = 44331 * (1 - MathF.Pow(Math.Min(surfaceHpa / 1013.25f, 1), 0.1903f));
        return new AirColumn(
            OnGrid(profile.PressureHpa, profile.TemperatureK, background.TemperatureK),
            OnGrid(profile.PressureHpa, profile.H2oGPerKg, background.H2oGPerKg),
            OnGrid(profile.PressureHpa, profile.O3Ppmv, background.O3Ppmv),
            surfaceHpa,
            float.IsFinite(profile.HeightM[0]) ? profile.HeightM[0] : standardHeightM);
    }

    /// <summary>The same air with its water vapour multiplied by <paramref name="factor"/>.</summary>
    public AirColumn Moistened(float factor)
        => new(TemperatureK, Array.ConvertAll(H2oGPerKg, ratio => ratio * factor), O3Ppmv, PressureHpa[Surface], HeightM[Surface]);

    /// <summary>The WMO tropopause: the lowest level above 500 hPa from which the air cools by under 2 K/km, for 2 km.</summary>
    public int Tropopause()
    {
        var k = Surface - 1;
        while (PressureHpa[k] > 500 || (PressureHpa[k] > 70 && !IsStableAbove(k)))
        {
            k--;
        }

        return k;
    }

    /// <summary>Where a height lies among the levels.</summary>
    public (int Index, float Fraction) Locate(float heightM)
    {
        var k = Surface - 1;
        while (k > 0 && HeightM[k] < heightM)
        {
            k--;
        }

        return (k, Math.Clamp((HeightM[k] - heightM) / (HeightM[k] - HeightM[k + 1]), 0, 1));
    }

    private bool IsStableAbove(int level)
    {
        for (var k = level - 1; HeightM[k + 1] - HeightM[level] < 2000; k--)
        {
            if (TemperatureK[level] - TemperatureK[k] > 0.002f * (HeightM[k] - HeightM[level]))
            {
                return false;
            }
        }

        return true;
    }

    // Interpolates the logarithm in ln p. Above the top, the departure from the background fades within a scale height.
    private static float[] OnGrid(float[] pressureHpa, float[] values, float[] background)
    {
        int[] given = [.. Enumerable.Range(0, values.Length).Where(i => float.IsFinite(values[i])).Reverse()];
        if (given.Length < 2)
        {
            return background;
        }

        var logHpa = Array.ConvertAll(given, i => MathF.Log(pressureHpa[i]));
        var logs = Array.ConvertAll(given, i => MathF.Log(Math.Max(values[i], 1e-4f)));
        var departure = logs[0] - MathF.Log(Interpolation.Linear(PressureGrid.LogHpa, background, logHpa[0]));
        return [.. PressureGrid.LogHpa.Select((level, k) => level < logHpa[0]
            ? background[k] * MathF.Exp(departure * MathF.Exp(level - logHpa[0]))
            : MathF.Exp(Interpolation.Linear(logHpa, logs, level)))];
    }
}
