using StreamRetrieval.Physics;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.ClearSky;

/// <summary>The 32 heights at which a cloud may lie, closest together near the ground, where inversions are.</summary>
/// <remarks>
/// The last two are above the tropopause. Only convection reaches them, and it goes on cooling as it rises, so they are colder than the air.
/// </remarks>
internal sealed class CloudLevels
{
    public const int Top = Curve32.Nodes - 1;
    public const int Tropopause = Top - 2;
    public const float FreezingK = 273.15f;

    /// <summary>Drops freeze by themselves near -38 °C.</summary>
    public const float HomogeneousFreezingK = 235;

    private const float OvershootStepM = 700, OvershootCoolingKPerM = 0.007f;

    public Curve32 TemperatureK, HeightM, PressureHpa;

    public CloudLevels(AirColumn air)
    {
        var tropopause = air.Tropopause();
        var (groundM, tropopauseM) = (air.HeightM[^1], air.HeightM[tropopause]);
        var heights = Over(level => level > Tropopause
            ? tropopauseM + (level - Tropopause) * OvershootStepM
            : groundM + (tropopauseM - groundM) * level / Tropopause * (0.4f + 0.6f * level / Tropopause));
        InColumn = Array.ConvertAll(heights, air.Locate);
        var temperatures = Over(level => level > Tropopause
            ? air.TemperatureK[tropopause] - (heights[level] - tropopauseM) * OvershootCoolingKPerM
            : Interpolation.At(air.TemperatureK, InColumn[level]));
        (TemperatureK, HeightM, PressureHpa) = (new(temperatures), new(heights), new(Over(level => Interpolation.At(air.PressureHpa, InColumn[level]))));
    }

    /// <summary>Where each lies among the levels of the <see cref="AirColumn"/>.</summary>
    public (int Index, float Fraction)[] InColumn { get; }

    public static float[] Over(Func<int, float> ofLevel)
    {
        var values = new float[Curve32.Nodes];
        for (var level = 0; level < values.Length; level++)
        {
            values[level] = ofLevel(level);
        }

        return values;
    }

    /// <summary>The level above which the air is everywhere colder than this. It is 0 if all of it is.</summary>
    public float LevelOf(float kelvin)
    {
        var level = Top - 1;
        while (level > 0 && TemperatureK.Value[level] < kelvin)
        {
            level--;
        }

        return TemperatureK.Value[level] < kelvin ? 0 : level + Math.Clamp((kelvin - TemperatureK.Value[level]) / Math.Min(TemperatureK.Step[level], -0.01f), 0, 1);
    }
}
