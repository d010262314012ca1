using System.Buffers.Binary;
using System.IO.Compression;

namespace StreamRetrieval.Physics;

/// <summary>The container of the embedded tables: named arrays of floats, deflated. <c>StreamRetrieval.Tables</c> writes them.</summary>
/// <remarks>An array is stored as four planes of bytes, because the zeros of rounded values then lie together and deflate well.</remarks>
internal static class TableFile
{
    public static Stream OpenEmbedded(string fileName) => typeof(TableFile).Assembly.GetManifestResourceStream(fileName)
        ?? throw new InvalidOperationException($"The table {fileName} is not embedded. Rebuild it with StreamRetrieval.Tables.");

    public static Dictionary<string, float[]> ReadEmbedded(string name) => Read(OpenEmbedded(name + ".tables"));

    public static Dictionary<string, float[]> Read(Stream stream)
    {
        using var reader = new BinaryReader(new DeflateStream(stream, CompressionMode.Decompress));
        var tables = new Dictionary<string, float[]>();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var name = reader.ReadString();
            var values = tables[name] = new float[reader.ReadInt32()];
            var (n, planes) = (values.Length, reader.ReadBytes(4 * values.Length));
            for (var i = 0; i < n; i++)
            {
                values[i] = BitConverter.Int32BitsToSingle(planes[i] | planes[n + i] << 8 | planes[2 * n + i] << 16 | planes[3 * n + i] << 24);
            }
        }

        return tables;
    }

    public static void Write(Stream stream, IReadOnlyDictionary<string, float[]> tables)
    {
        using var writer = new BinaryWriter(new DeflateStream(stream, CompressionLevel.SmallestSize));
        Span<byte> bytes = stackalloc byte[4];
        writer.Write(tables.Count);
        foreach (var (name, values) in tables.OrderBy(table => table.Key, StringComparer.Ordinal))
        {
            var planes = new byte[4 * values.Length];
            for (var i = 0; i < values.Length; i++)
            {
                BinaryPrimitives.WriteSingleLittleEndian(bytes, values[i]);
                for (var plane = 0; plane < 4; plane++)
                {
                    planes[plane * values.Length + i] = bytes[plane];
                }
            }

            writer.Write(name);
            writer.Write(values.Length);
            writer.Write(planes);
        }
    }
}
