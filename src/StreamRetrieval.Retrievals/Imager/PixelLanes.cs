using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.Imager;

/// <summary>One vector of pixels, with every <see cref="Field"/> at hand.</summary>
internal sealed class PixelLanes<T>(PatchedBlock block, AlignedMemory memory)
    where T : unmanaged, ILanes<T>
{
    private readonly Aligned<T> values = memory.Take<T>(block.Fields.Length);

    public ref T this[Field field] => ref Unsafe.Add(ref values.First, (int)field);

    public T Radiance(int band) => values.Span[(int)Field.Radiance + band];

    /// <summary>Takes the slots from <paramref name="first"/> on.</summary>
    /// <param name="through">The last field that is wanted. Without it, all are, and every band.</param>
    public void Load(int first, Field? through = null)
    {
        var fields = block.Fields.AsSpan(0, (int?)through + 1 ?? block.Fields.Length);
        var into = values.Span;
        for (var field = 0; field < fields.Length; field++)
        {
            into[field] = T.Load(fields[field].AsSpan(first));
        }
    }

    /// <summary>Takes any slots, one for each lane.</summary>
    public void Gather(ReadOnlySpan<int> slots)
    {
        var lanes = MemoryMarshal.Cast<T, float>(values.Span);
        slots = slots[..T.Count];
        foreach (var field in block.Fields)
        {
            for (var lane = 0; lane < slots.Length; lane++)
            {
                lanes[lane] = field[slots[lane]];
            }

            lanes = lanes[T.Count..];
        }
    }

    /// <summary>Sets a field, here and in the block.</summary>
    public void Store(Field field, int first, T value) => T.Store(this[field] = value, block[field].AsSpan(first));
}
