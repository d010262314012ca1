namespace StreamRetrieval.Formats.Products;

/// <summary>A file that takes its name only when it is complete. Until then, and after a crash, its name ends in <c>.partial</c>.</summary>
internal sealed class WholeFile(string path) : IDisposable
{
    private bool isComplete;

    /// <summary>Large writes let the kernel cache the file in large pages, which halves its work.</summary>
    public FileStream Stream { get; } = new(path + ".partial", FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 21);

    public string Path => path;

    /// <summary>Writes a small file at once, and its folder if need be.</summary>
    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!);
        using var file = new WholeFile(path);
        file.Stream.Write(content);
        file.Complete();
    }

    public void Complete()
    {
        Stream.Dispose();
        File.Move(path + ".partial", path, overwrite: true);
        isComplete = true;
    }

    /// <summary>Closes a file that was not completed, and leaves it, as what it holds may be of use.</summary>
    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        catch (IOException) when (!isComplete)
        {
            // The failure that stopped the writing, such as a full disk, is already on its way to the user.
        }
    }
}
