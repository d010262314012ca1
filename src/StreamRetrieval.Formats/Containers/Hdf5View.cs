using System.Buffers.Binary;
using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Containers;

/// <summary>An HDF5 file from its signature on, as if no user block came before it. PureHDF refuses files that have one, as JPSS files do.</summary>
internal sealed class Hdf5View(Stream file, int start) : Stream
{
    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Where the superblock has its base address, which must read as 0. That depends on its version.</summary>
    private readonly int baseAddress = BaseAddress(file, start);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length - start;

    public override long Position { get; set; }

    /// <summary>Where the signature is among a file's first bytes, or -1. A user block is 512 bytes times a power of two.</summary>
    public static int Start(ReadOnlySpan<byte> head)
    {
        for (var at = 0; at < head.Length; at = Math.Max(2 * at, 512))
        {
            if (head[at..].StartsWith(Signature))
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>The superblock says where the file ends, two addresses after its base.</summary>
    public static void RequireWhole(Stream file, int start)
    {
        if (start >= 0 && BinaryPrimitives.ReadInt64LittleEndian(file.ReadAt(start + BaseAddress(file, start) + 16, 8)) is var end && end > file.Length)
        {
            throw new InvalidDataException($"it is cut short: it has {file.Length:N0} of its {end:N0} bytes");
        }
    }

    public override int Read(Span<byte> buffer)
    {
        file.Position = start + Position;
        var count = file.Read(buffer);
        for (var at = Math.Max(baseAddress, Position); at < Math.Min(baseAddress + sizeof(long), Position + count); at++)
        {
            buffer[(int)(at - Position)] = 0;
        }

        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private static int BaseAddress(Stream file, int start) => file.ReadAt(start + Signature.Length, 1)[0] switch { 0 => 24, 1 => 28, _ => 12 };
}
