namespace StreamRetrieval.Formats.Inputs;

internal enum FileKind
{
    Empty,
    Hdf5,
    ClassicNetCdf,
    ArrowStream,
    Text,
    Other,
}

/// <summary>Tells a file's container from its first bytes.</summary>
internal static class FileKinds
{
    public static FileKind Of(string path)
    {
        using var file = File.OpenRead(path);
        Span<byte> start = stackalloc byte[512];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)] switch
        {
            [] => FileKind.Empty,
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => FileKind.Hdf5,
            [(byte)'C', (byte)'D', (byte)'F', < 8, ..] => FileKind.ClassicNetCdf,
            [0xFF, 0xFF, 0xFF, 0xFF, ..] => FileKind.ArrowStream,
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [> 8, 0, > 8, 0, ..] or [0, > 8, 0, > 8, ..] => FileKind.Text,
            var bytes => bytes.ContainsAnyInRange<byte>(0, 8) ? FileKind.Other : FileKind.Text,
        };
    }

    /// <summary>A file itself, or the files in and under a folder, by name. Hidden files are left out.</summary>
    public static IEnumerable<string> Expand(string path) => Directory.Exists(path)
        ? Directory.EnumerateFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false }).Order(StringComparer.Ordinal)
        : File.Exists(path) ? [path] : throw new FileNotFoundException("no such file or folder");
}
