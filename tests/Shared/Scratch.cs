namespace StreamRetrieval.Testing;

/// <summary>A folder that lasts for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("stream-retrieval-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

internal static class Repository
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    public static string At(string path) => Path.Combine(Root, path);

    private static string Find(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "StreamRetrieval.sln")) ? folder.FullName : Find(folder.Parent!);
}

internal static class Wait
{
    /// <summary>The limit only keeps a broken test from hanging. No test measures time.</summary>
    public static async Task Until(Func<bool> condition, string what)
    {
        for (var deadline = DateTime.UtcNow.AddMinutes(2); !condition(); await Task.Delay(20))
        {
            Assert.True(DateTime.UtcNow < deadline, $"Gave up waiting for {what}.");
        }
    }
}
