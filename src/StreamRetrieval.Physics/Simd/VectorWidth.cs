using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace StreamRetrieval.Physics.Simd;

/// <summary>Which lanes this processor runs the kernels with.</summary>
internal static class VectorWidth
{
    /// <summary>The most lanes of any width. Arrays that kernels walk are padded to a multiple of it.</summary>
    public const int MostLanes = 16;

    public static bool Is512 => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    public static int Bits => 32 * (Is512 ? Lanes512.Count : PortableLanes.Count);

    public static int Padded(int count) => (count + MostLanes - 1) / MostLanes * MostLanes;
}
