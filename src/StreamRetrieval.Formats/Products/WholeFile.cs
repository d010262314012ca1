namespace StreamRetrieval.Formats.Products;

/// <summary>A file that takes its name only when it is complete. Until then, and after a crash, its name ends in <c>.partial</c>.</summary>
internal sealed class WholeFile(string path) : IDisposable
{
    private bool isComplete;

    public FileStream Stream { get; } = new(path + ".partial", FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);

    public string Path => path;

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
