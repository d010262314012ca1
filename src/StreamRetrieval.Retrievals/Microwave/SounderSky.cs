namespace StreamRetrieval.Retrievals.Microwave;

/// <summary>Everything about a view but its ice: where a class puts the cloud, and how air and sea depart from what was given.</summary>
internal readonly record struct SounderSky(CloudClass Class, float LiquidGm2)
{
    public const float UsualWindMs = 7;

    /// <summary>Layers by which the ice lies above its class's place.</summary>
    public int Lift { get; init; }

    /// <summary>The logarithm of the water vapour over the given, in the lowest third of the troposphere, and above it.</summary>
    public float LowMoisture { get; init; }

    public float HighMoisture { get; init; }

    public float WarmingK { get; init; }

    public float WindMs { get; init; } = UsualWindMs;

    public float ExtraEmissivity { get; init; }

    /// <summary>The paper's 100 to 200 and 300 to 500 hPa, as the same shares of any troposphere.</summary>
    public (int Bottom, int Top) Levels => Class.IsHigh() ? (17 + Lift, 23 + Lift) : (8 + Lift, 14 + Lift);

    /// <summary>The share of the liquid in a layer. It lies low, but for half of a mixed cloud's, which lies in the lower part of the ice.</summary>
    public float LiquidShare(int layer)
    {
        var inIce = Class == CloudClass.MidtopMixed ? 0.5f : 0;
        return (layer is >= 1 and < 5 ? (1 - inIce) / 4 : 0) + (layer - Levels.Bottom is >= 0 and < 4 ? inIce / 4 : 0);
    }
}
