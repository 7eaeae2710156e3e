using System.Text;
using PromptGen.Values;

namespace PromptGen.Tool.Running;

/// <summary>Reads the files that the command line names as inputs. <c>-</c> is standard input.</summary>
internal static class InputFiles
{
    public static object? ReadJson(string source) =>
        TypedText.TryParse(ReadText(source), out var fault) is { } json
            ? JsonValues.From(json)
            : throw new ToolException(ExitCode.Prompts, $"{Describe(source)} is not valid JSON, at {fault}");

    private static string Describe(string source) => source == "-" ? "Standard input" : $"'{source}'";

    private static Stream Open(string source) =>
        source == "-" ? Console.OpenStandardInput()
        : File.Exists(source) ? File.OpenRead(source)
        : throw new ToolException(ExitCode.Prompts, $"There is no file '{source}'.");

    public static Microsoft.Extensions.AI.DataContent ReadMedia(string path)
    {
        using var stream = Open(path);
        using var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        return new(bytes.ToArray(), Messages.MediaContent.TypeOf(path));
    }

    public static string ReadText(string source)
    {
        try
        {
            using var reader = new StreamReader(
                Open(source),
                new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true),
                detectEncodingFromByteOrderMarks: true
            );
            var text = reader.ReadToEnd();
            return text.Contains('\0')
                ? throw new ToolException(
                    ExitCode.Prompts,
                    $"{Describe(source)} holds NUL characters, as UTF-16 without a byte-order mark does. Save it as UTF-8."
                )
                : text;
        }
        catch (DecoderFallbackException)
        {
            throw new ToolException(
                ExitCode.Prompts,
                $"{Describe(source)} is not valid UTF-8; it is probably in a legacy encoding such as Windows-1252. Save it as UTF-8."
            );
        }
    }
}
