using System.CommandLine;
using StreamRetrieval.Cli.Pictures;
using StreamRetrieval.Formats.Products;
using StreamRetrieval.Retrievals.Validation;

namespace StreamRetrieval.Cli.Commands;

/// <summary>The papers' figures beside ours.</summary>
internal static class ValidateCommand
{
    public static Command Create()
    {
        var folder = new Option<string>("--out") { Description = "A folder for the papers' main curves, drawn afresh.", HelpName = "DIR" };
        return new Command("validate", "Computes the papers' figures with the product's own code, and fails if one departs.") { folder }
            .Does("--out curves", (parsed, reporter, stop) =>
            {
                Console.WriteLine($"{"paper",-13}{"figure",-70}{"paper's",10}{"ours",9}{"within",8}  verdict");
                var figures = new List<Figure>();
                foreach (var figure in Paper.All.SelectMany(paper => paper.Figures()))
                {
                    stop.ThrowIfCancellationRequested();
                    figures.Add(figure);
                    Console.WriteLine(Row(figure));
                }

                var (departed, known) = (figures.Count(figure => figure.Departs), figures.Count(figure => !figure.Holds && !figure.Departs));
                Console.WriteLine($"\n{figures.Count - departed - known} come back, {known} are known not to, {departed} depart");
                if (departed > 0)
                {
                    reporter.Error("a figure departs from its paper");
                }

                foreach (var chart in parsed.GetValue(folder) is null ? [] : Paper.All.SelectMany(paper => paper.Charts()))
                {
                    stop.ThrowIfCancellationRequested();
                    var path = Path.Combine(parsed.GetRequiredValue(folder), chart.Name + ".png");
                    WholeFile.Write(path, Charts.Draw(chart));
                    Console.WriteLine(path);
                }

                return Task.CompletedTask;
            });
    }

    private static string Row(Figure figure)
    {
        var paper = figure.Claim switch { Claim.AtMost => "≤ ", Claim.AtLeast => "≥ ", _ => "" } + $"{figure.Paper:0.####}";
        var verdict = figure.Holds ? "ok" : figure.Excuse is { } why ? $"known not to come back: {why}" : "DEPARTS";
        return $"{figure.Source,-13}{figure.What,-70}{paper,10}{figure.Ours,9:G4}{figure.Tolerance,8:0.####}  {verdict}";
    }
}
