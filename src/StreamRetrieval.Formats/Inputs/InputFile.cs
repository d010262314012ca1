using System.IO.Compression;

namespace StreamRetrieval.Formats.Inputs;

/// <summary>Opens a file for reading, gzipped or not, without stopping its writer.</summary>
internal static class InputFile
{
    /// <summary>The largest real files are about 2 GB, and shrink at most tenfold. Blank test files shrink a hundred times more.</summary>
    private const long MostInflatedBytes = 4_000_000_000, MostRatio = 100, AlwaysAllowedBytes = 200_000_000;

    /// <summary>The stream can seek. A gzipped file is inflated into a temporary one, which goes when the stream is closed.</summary>
    public static Stream Open(string path)
    {
        var file = OpenRaw(path);
        if (!IsGzip(file))
        {
            return file;
        }

        using var packed = new GZipStream(file, CompressionMode.Decompress);
        return Inflated(packed, file.Length);
    }

    /// <summary>What a compressed stream holds, in a temporary file that goes when it is closed.</summary>
    public static Stream Inflated(Stream packed, long packedBytes)
    {
        var (most, buffer) = (Math.Clamp(MostRatio * packedBytes, AlwaysAllowedBytes, MostInflatedBytes), new byte[1 << 16]);
        var plain = new FileStream(Path.GetTempFileName(), FileMode.Create, FileAccess.ReadWrite, FileShare.None, buffer.Length, FileOptions.DeleteOnClose);
        try
        {
            for (int count; (count = packed.Read(buffer)) > 0;)
            {
                plain.Write(buffer, 0, plain.Position + count <= most ? count : throw new InvalidDataException($"it inflates to over {most / 1_000_000} MB"));
            }

            plain.Position = 0;
            return plain;
        }
        catch
        {
            plain.Dispose();
            throw;
        }
    }

    /// <summary>The first bytes, by which a format is known.</summary>
    public static byte[] Head(string path, int count)
    {
        using var file = OpenRaw(path);
        using var content = IsGzip(file) ? new GZipStream(file, CompressionMode.Decompress) : (Stream)file;
        var head = new byte[count];
        return head[..content.ReadAtLeast(head, count, throwOnEndOfStream: false)];
    }

    /// <summary>So many bytes from a place, if the file has them. No length in a header can make this allocate more than the file holds.</summary>
    public static byte[] ReadAt(this Stream file, long position, long count)
    {
        var bytes = position >= 0 && count is >= 0 and < int.MaxValue - 100 && count <= file.Length - position ? new byte[count] : throw new InvalidDataException("it is cut short, or its header is damaged");
        file.Position = position;
        file.ReadExactly(bytes);
        return bytes;
    }

    private static FileStream OpenRaw(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    private static bool IsGzip(FileStream file)
    {
        var isGzip = (file.ReadByte(), file.ReadByte(), file.ReadByte()) == (0x1F, 0x8B, 8);
        file.Position = 0;
        return isGzip;
    }
}
