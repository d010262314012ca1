namespace StreamRetrieval.Formats.Inputs;

internal enum FileKind
{
    Empty,
    Hdf5,
    ClassicNetCdf,
    Hdf4,
    Grib,
    ArrowStream,
    Text,
    Other,
}

/// <summary>Tells a file's container from its first bytes.</summary>
internal static class FileKinds
{
    /// <summary>Enough to hold the header of every binary format, and a user block before HDF5.</summary>
    public const int HeadBytes = 4200;

    public static FileKind Of(string path)
    {
        var head = InputFile.Head(path, HeadBytes);
        return head.AsSpan(0, Math.Min(head.Length, 512)) switch
        {
            [] => FileKind.Empty,
            _ when Containers.Hdf5View.Start(head) >= 0 => FileKind.Hdf5,
            [(byte)'C', (byte)'D', (byte)'F', < 8, ..] => FileKind.ClassicNetCdf,
            [0x0E, 0x03, 0x13, 0x01, ..] => FileKind.Hdf4,
            [(byte)'G', (byte)'R', (byte)'I', (byte)'B', _, _, _, 1 or 2, ..] => FileKind.Grib,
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
