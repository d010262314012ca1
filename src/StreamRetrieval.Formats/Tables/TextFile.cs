using System.Text;
using System.Text.Unicode;
using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Tables;

/// <summary>Decodes text as editors and spreadsheets save it.</summary>
internal static class TextFile
{
    private const long MostBytes = 500_000_000;

    /// <summary>UTF-8 or UTF-16, with or without a byte-order mark; anything else is read as Latin-1. Line ends become LF.</summary>
    public static string Read(string path)
    {
        using var file = InputFile.Open(path);
        var bytes = file.Length <= MostBytes ? file.ReadAt(0, file.Length) : throw new InvalidDataException("it is over 500 MB of text; split it");
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };

        // Old DOS programs end a file with Ctrl-Z.
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
