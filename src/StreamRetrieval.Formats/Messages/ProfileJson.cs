using System.Text;
using System.Text.Json;
using StreamRetrieval.Physics.Atmosphere;

namespace StreamRetrieval.Formats.Messages;

/// <summary>The profiles that a message carries in its metadata, so that <c>serve</c> needs no side files.</summary>
internal static class ProfileJson
{
    private static readonly string[] Arrays = ["pressure_hpa", "temperature_k", "h2o_g_per_kg", "o3_ppmv", "height_m"];

    [ThreadStatic]
    private static (string Text, Profile[] Profiles) last;

    public static string Write(IEnumerable<Profile> profiles)
    {
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text))
        {
            json.WriteStartArray();
            foreach (var profile in profiles)
            {
                json.WriteStartObject();
                foreach (var (name, values) in Arrays.Zip([profile.PressureHpa, profile.TemperatureK, profile.H2oGPerKg, profile.O3Ppmv, profile.HeightM]))
                {
                    json.WriteStartArray(name);
                    Array.ForEach(values, value => WriteNumberOrNull(json, value));
                    json.WriteEndArray();
                }

                json.WriteEndObject();
            }

            json.WriteEndArray();
        }

        return Encoding.UTF8.GetString(text.ToArray());
    }

    /// <exception cref="InvalidDataException">The text is not such JSON, or a profile is impossible.</exception>
    public static IReadOnlyList<Profile> Read(string text)
    {
        try
        {
            // A stream repeats its sounding for hours, and parsing it would cost as much as the retrieval.
            if (last.Text != text)
            {
                using var json = JsonDocument.Parse(text);
                last = (text, [.. json.RootElement.EnumerateArray().Select(Read)]);
            }

            return last.Profiles;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new InvalidDataException($"the metadata 'profiles' cannot be read ({error.Message})", error);
        }
    }

    private static Profile Read(JsonElement element)
    {
        var levels = element.GetProperty(Arrays[0]).GetArrayLength();
        var columns = Array.ConvertAll(Arrays, name => element.TryGetProperty(name, out var values)
            ? values.EnumerateArray().Select(value => value.ValueKind == JsonValueKind.Null ? float.NaN : value.GetSingle()).ToArray()
            : [.. Enumerable.Repeat(float.NaN, levels)]);
        var profile = new Profile(columns[0], columns[1], columns[2], columns[3], columns[4]);
        return profile.Fault() is { } fault ? throw new InvalidDataException($"a profile cannot be used: {fault}") : profile;
    }

    private static void WriteNumberOrNull(Utf8JsonWriter json, float value)
    {
        if (float.IsFinite(value))
        {
            json.WriteNumberValue(value);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
