using System.Text;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Works out a file's format, and hands it to that format's reader.</summary>
internal static class DocumentReader
{
    /// <param name="file">A prompt or a partial.</param>
    /// <param name="companion">The file beside it that holds its settings, if its format has one.</param>
    public static PromptDocument Read(SourceFile file, SourceFile? companion)
    {
        var document = new PromptDocument(file) { Format = NativeFormat.Instance };
        document.Format = document.Path.Format ?? document.Format;
        document.Try(() => ReadInto(document, companion));
        return document;
    }

    /// <summary>Why a file's text cannot be trusted, or null.</summary>
    public static Problem? CheckText(SourceFile file)
    {
        if (
            file.Fault == FileFault.TooLarge
            || (file.Saved.Length > Limits.FileSize / 3 && Encoding.UTF8.GetByteCount(file.Text) > Limits.FileSize)
        )
            return Problems.FileTooLarge(file.Start);
        if (file.FaultCause is { } cause)
            return new Problem(Rule.Encoding, file.Start, $"The file cannot be read. {cause}");
        if (file.Fault == FileFault.Unreadable)
            return Problems.Encoding(
                file.Start,
                "The file cannot be read as text: it is missing, binary, or UTF-16 without a byte-order mark."
            );
        if (file.Text.IndexOf('\0') is >= 0 and var nul)
            return Problems.Encoding(
                new Span(file, nul, 1),
                "The text holds NUL characters, as UTF-16 without a byte-order mark does."
            );

        var bad =
            file.Fault == FileFault.NotUnicode
                ? file.Text.TakeWhile(c => c < 128).Count()
                : file.Text.IndexOf('\uFFFD');
        return bad < 0 || bad == file.Text.Length
            ? null
            : Problems.Encoding(
                new Span(file, bad, 1),
                "This character is not valid UTF-8, or is the replacement character U+FFFD; the file is probably in a legacy encoding such as Windows-1252."
            );
    }

    /// <summary>Reads a file that holds settings alone.</summary>
    /// <exception cref="ProblemException">It is not a mapping in its format.</exception>
    public static DataMap ReadSettingsFile(SourceFile file)
    {
        if (CheckText(file) is { } problem)
            throw new ProblemException(problem);

        var data = file.Path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            ? JsonReader.Read(file.Whole, Rule.FrontMatter)
            : YamlReader.Read(file.Whole);
        return data as DataMap
            ?? (
                data.IsNull
                    ? []
                    : throw new ProblemException(
                        Problems.FrontMatter(
                            data.Span,
                            $"This file must hold keys with values, and holds {data.Describe()}."
                        )
                    )
            );
    }

    private static void ReadInto(PromptDocument document, SourceFile? companion)
    {
        if (CheckText(document.File) is { } problem)
        {
            // Text in a legacy encoding still shows the prompt's inputs, which its callers need.
            document.Problems.Add(problem);
            if (problem.Rule == Rule.Limit || document.File.Text.IndexOf('\0') >= 0)
                return;
        }

        document.Body = document.File.Whole;
        document.Format.ReadHeader(document, companion);
        document.Problems.AddRange(
            OddCharacterChecker.AroundHeader(document.File, hasHeader: document.Header is not null)
        );
        document.Problems.AddRange(document.Header is null ? [] : OddCharacterChecker.InData(document.FrontMatter));
        document.Format = KnownFormats.All.FirstOrDefault(format => format.Claims(document)) ?? document.Format;
        document.Format.ReadKeys(document);
        document.Dialect = document.Format.ChooseDialect(document);
        document.Body = document.Format.Trim(document);
    }
}
