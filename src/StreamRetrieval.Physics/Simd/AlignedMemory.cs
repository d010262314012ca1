using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamRetrieval.Physics.Simd;

/// <summary>A kernel's working memory, on cache-line boundaries. In an ordinary array every 512-bit access straddles two lines.</summary>
/// <remarks>Each thread has one, and reuses it: what was taken is valid until that thread's next <see cref="ForThisThread"/>.</remarks>
internal sealed class AlignedMemory
{
    private const int LineBytes = 64, Bytes = 1024 * 1024;

    [ThreadStatic]
    private static AlignedMemory? ofThread;

    private readonly byte[] buffer = GC.AllocateUninitializedArray<byte>(Bytes, pinned: true);
    private int next;

    public static AlignedMemory ForThisThread()
    {
        var memory = ofThread ??= new();
        memory.next = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory.buffer, 0) & (LineBytes - 1));
        return memory;
    }

    /// <summary>Zeroed items.</summary>
    public Aligned<TItem> Take<TItem>(int count)
        where TItem : unmanaged
    {
        var (start, bytes) = (next, count * Unsafe.SizeOf<TItem>());
        buffer.AsSpan(start, bytes).Clear();
        next += (bytes + LineBytes - 1) / LineBytes * LineBytes;
        return new(buffer, start, count);
    }
}

/// <summary>A piece of <see cref="AlignedMemory"/>.</summary>
internal readonly struct Aligned<TItem>(byte[] buffer, int start, int count)
    where TItem : unmanaged
{
    public Span<TItem> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref First, count);
    }

    public ref TItem First
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.As<byte, TItem>(ref buffer[start]);
    }
}
