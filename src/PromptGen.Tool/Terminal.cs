using System.Text.Encodings.Web;
using System.Text.Json;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using PromptGen.Loading.Files;

namespace PromptGen.Tool;

/// <summary>Results go to standard output and messages to standard error, in colour only on a terminal.</summary>
internal static class Terminal
{
    private const int ExcerptWidth = 160;

    public static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        MaxDepth = 512,
    };

    public static void Line(string text) => Console.Out.Write(text + "\n");

    public static void Json(object value) => Line(JsonSerializer.Serialize(value, JsonOptions));

    public static void Note(string message) => Console.Error.WriteLine(message);

    public static void Error(string message) => Note($"{Paint("error:", 31, Console.IsErrorRedirected)} {message}");

    /// <summary>A path as the user would type it here.</summary>
    public static string Shown(string path) => Path.GetRelativePath(".", path);

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Prints problems in MSBuild's format, each above the line that it is about.</summary>
    public static void Problems(IEnumerable<Problem> problems, bool asResult)
    {
        var (target, isRedirected) = asResult
            ? (Console.Out, Console.IsOutputRedirected)
            : (Console.Error, Console.IsErrorRedirected);
        SourceFile? file = null;
        foreach (var problem in problems)
        {
            var (place, colour) = (problem.Place, problem.Rule.IsError ? 31 : 33);
            target.WriteLine(Paint(problem.ToString(), colour, isRedirected));
            file = file?.FullPath == place.Path ? file : Disk.Read("", place.Path, null);
            if (
                file.Text.Split('\n').ElementAtOrDefault(place.Line) is not { Length: > 0 } line
                || place.Column > line.Length
                || place.End == 0
            )
                continue;

            var start = Math.Max(0, place.Column - (ExcerptWidth / 2));
            var shown = new string([.. line.Skip(start).Take(ExcerptWidth).Select(c => char.IsControl(c) ? ' ' : c)]);
            var width = Math.Clamp(
                (place.EndLine == place.Line ? place.EndColumn : line.Length) - place.Column,
                1,
                Math.Max(1, shown.Length - (place.Column - start))
            );
            target.WriteLine($"{place.Line + 1, 5} | {shown}");
            target.WriteLine(
                $"      | {new string(' ', place.Column - start)}{Paint(new string('^', width), colour, isRedirected)}"
            );
        }
    }

    private static string Paint(string text, int colour, bool isRedirected) =>
        isRedirected
        || Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
        || Environment.GetEnvironmentVariable("TERM") == "dumb"
            ? text
            : $"\e[{colour}m{text}\e[0m";
}
