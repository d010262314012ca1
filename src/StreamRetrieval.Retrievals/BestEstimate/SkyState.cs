using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>The unknowns of a pixel, as indices of a <see cref="SkyState{T}"/>. The first four are fitted only so that their errors count.</summary>
internal static class Unknown
{
    /// <summary>The skin temperature in K, or the level of the lower cloud.</summary>
    public const int Surface = 0;

    /// <summary>The surface's emissivity, in standard deviations from what is expected.</summary>
    public const int Emissivity = 1;

    public const int Moisture = 2;
    public const int Air = 3;

    /// <summary>The cloud's place among the <see cref="ClearSky.CloudLevels"/>.</summary>
    public const int Level = 4;

    /// <summary>The logarithm of the visible optical depth.</summary>
    public const int Depth = 5;

    /// <summary>The particles' place among the size nodes.</summary>
    public const int Size = 6;

    public const int Count = 7;

    /// <summary>In a row of derivatives, the last entry holds the value itself, or its residual.</summary>
    public const int Value = Count;
}

/// <summary>A value for each <see cref="Unknown"/>, and one more.</summary>
[InlineArray(Unknown.Count + 1)]
internal struct SkyState<T>
    where T : unmanaged, ILanes<T>
{
    private T first;
}

/// <summary>A <see cref="SkyState{T}"/>, seen as two blocks: the ground and the air, then the cloud and the value.</summary>
internal struct SkyHalves<T>
    where T : unmanaged, ILanes<T>
{
    public Four<T> Setting, Cloud;
}
