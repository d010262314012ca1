using System.Diagnostics;
using System.Text.Json.Nodes;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Cli.Terminal;

/// <summary>Everything that the tool says on standard error: failures, notes, and on a terminal a line of progress under them.</summary>
/// <param name="asJson">Whether each line is an object with a time, a level and a message.</param>
internal sealed class Reporter(bool asJson) : IInputReport
{
    private const int MostNotesRemembered = 10_000, BarWidth = 24;

    private readonly Lock gate = new();
    private readonly HashSet<string> noted = [];
    private readonly Stopwatch sinceProgress = Stopwatch.StartNew();
    private int progressLength;

    public bool AnyFailed { get; private set; }

    public void Failed(string path, string cause) => Error($"{path}: {cause}");

    public void Error(string text)
    {
        AnyFailed = true;
        Log("error: " + text);
    }

    /// <summary>Says a thing once, however often it is found.</summary>
    public void Note(string text)
    {
        lock (gate)
        {
            if (noted.Count >= MostNotesRemembered)
            {
                noted.Clear();
            }

            if (noted.Add(text))
            {
                Log("note: " + text);
            }
        }
    }

    /// <summary>Writes one line. Names come from files and messages, so control characters in them are not passed to the terminal.</summary>
    public void Log(string text)
    {
        lock (gate)
        {
            EndProgress();
            Console.Error.WriteLine(asJson ? Json(text) : Printable(text));
        }
    }

    public void Progress(string what, long done, long? total)
    {
        lock (gate)
        {
            if (!asJson && !Console.IsErrorRedirected && sinceProgress.ElapsedMilliseconds >= 200)
            {
                var share = total > 0 ? Math.Min((double)done / total.Value, 1) : (double?)null;
                var bar = share is null ? "" : $"[{new string('#', (int)(share * BarWidth)),-BarWidth}] {share,4:0%}  ";
                var line = Printable($"{bar}{done:N0}  {what[Math.Max(what.Length - 32, 0)..]}");
                Console.Error.Write($"\r{line.PadRight(progressLength)}");
                progressLength = Math.Max(progressLength, line.Length);
                sinceProgress.Restart();
            }
        }
    }

    public void EndProgress()
    {
        lock (gate)
        {
            Console.Error.Write(progressLength > 0 ? $"\r{new string(' ', progressLength)}\r" : "");
            progressLength = 0;
        }
    }

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static string Json(string text)
    {
        var (level, message) = text.Split(": ", 2) switch { ["error", var rest] => ("error", rest), ["note", var rest] => ("warning", rest), _ => ("info", text) };
        return new JsonObject { ["time"] = DateTime.UtcNow.Iso(), ["level"] = level, ["message"] = message }.ToJsonString();
    }
}
