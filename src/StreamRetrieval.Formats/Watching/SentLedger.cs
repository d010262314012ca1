using System.Text;
using System.Text.Json;
using StreamRetrieval.Formats.Products;

namespace StreamRetrieval.Formats.Watching;

/// <summary>How far one scene, series or table has been sent.</summary>
/// <param name="File">One of the files that it came from.</param>
internal sealed record Sent(string Name, string File, int Messages, bool IsDone, DateTime At);

/// <summary>What a watch has sent, as a file of JSON lines in which the last line of a name stands.</summary>
internal sealed class SentLedger : IDisposable
{
    private const int CompactEvery = 100_000;

    /// <summary>What has left the folder is remembered for this long, in case it is delivered again.</summary>
    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(7);

    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private readonly string path;
    private readonly FileStream guard;
    private readonly Dictionary<string, Sent> entries = [];
    private int appended;

    /// <exception cref="IOException">It cannot be written, or another watch has it.</exception>
    /// <exception cref="InvalidDataException">It is some other file.</exception>
    public SentLedger(string path, DateTime now)
    {
        (this.path, guard) = (path, new(path + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));
        try
        {
            // A crash may have cut the last line short, and then it has no line end.
            foreach (var line in File.Exists(path) ? File.ReadAllText(path).Split('\n')[..^1] : [])
            {
                var sent = JsonSerializer.Deserialize<Sent>(line, Json) is { Name: not null } read ? read : throw new JsonException();
                entries[sent.Name] = sent;
            }

            Compact(now);
        }
        catch (JsonException)
        {
            guard.Dispose();
            throw new InvalidDataException($"{path}: it is not the record of a watch");
        }
    }

    public Sent? this[string name] => entries.GetValueOrDefault(name);

    public void Note(Sent sent)
    {
        File.AppendAllText(path, Line(entries[sent.Name] = sent));
        if (++appended % CompactEvery == 0)
        {
            Compact(sent.At);
        }
    }

    public void Dispose() => guard.Dispose();

    private static string Line(Sent sent) => JsonSerializer.Serialize(sent, Json) + "\n";

    private void Compact(DateTime now)
    {
        entries.Values.Where(sent => now - sent.At > KeptFor && !File.Exists(sent.File)).ToList().ForEach(sent => entries.Remove(sent.Name));
        WholeFile.Write(path, Encoding.UTF8.GetBytes(string.Concat(entries.Values.Select(Line))));
    }
}
