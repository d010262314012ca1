using System.CommandLine;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Formats.Tables;
using StreamRetrieval.Retrievals.ClearSky;
using static StreamRetrieval.Cli.Commands.SharedOptions;

namespace StreamRetrieval.Cli.Commands;

/// <summary>The gas model by itself.</summary>
internal static class ClearSkyCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("TABLE") { Description = "A pixel table. It needs no bt_ columns." };
        var emissivity = new Option<float>("--emissivity") { Description = "Of the surface, in every band.", HelpName = "E" }.Within(0, 1);
        return new Command("clear-sky", "Prints each pixel's clear-sky brightness temperatures, without sunlight, as CSV.") { path, SensorName, Profile, emissivity, Config }
            .Does("pixels.csv --sensor abi-g16 --profile sounding.csv", (parsed, reporter, _) =>
            {
                var (file, settings) = (parsed.GetRequiredValue(path), InputsOf(parsed, reporter));
                var sensor = settings.TableSensor ?? throw new UsageException("clear-sky needs --sensor");
                if (sensor.IsSounder)
                {
                    throw new UsageException($"clear-sky is for infrared sensors, and {sensor.Name} is a microwave sounder");
                }

                if (reporter.AnyFailed || reporter.Try(file, () => Read(file, settings, reporter)) is not { } table)
                {
                    return Task.CompletedTask;
                }

                var surface = parsed.GetResult(emissivity) is null ? (float?)null : parsed.GetValue(emissivity);
                using var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
                output.WriteLine(string.Join(',', sensor.Channels.Select(channel => "bt_" + channel.Band).Prepend("pixel")));
                foreach (var (name, kelvin) in table.Names.Zip(table.Blocks("table").SelectMany(block => ClearSkyTable.BrightnessK(block, surface))))
                {
                    output.WriteLine(string.Join(',', kelvin.Select(value => float.IsNaN(value) ? "" : $"{value:0.000}").Prepend(CsvWriter.Cell(name))));
                }

                return Task.CompletedTask;
            });
    }

    private static PixelTable Read(string file, InputSettings settings, IInputReport report) => new(
        TextTable.Find(file, columns => columns.Contains("view_zenith")) ?? throw new InvalidDataException("it is not a pixel table: no row names a view_zenith column"),
        settings,
        report);
}
