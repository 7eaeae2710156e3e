using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Reading;

/// <summary>Works out a file's format, and hands it to that format's reader.</summary>
internal static class DocumentReader
{
    public static readonly string[] Syntaxes = ["braces", "scriban", "handlebars", "jinja", "plain"];

    private static readonly (Regex Sign, string Name)[] OtherLanguages =
    [
        (new Regex(@"\A(?>(\s*#.*\n)*\s*)(?<at>init do)\b"), "The dot-prompt language, which starts with 'init do',"),
        (
            new Regex(
                @"\A(?=(?>(\s*#.*\n)*\s*)(name|model|description|messages|template|prompt|template_format):)(?s:.*?)^(?<at>messages|template|prompt):(?>\s*)(\||>|- )",
                RegexOptions.Multiline
            ),
            "A prompt written wholly in YAML"
        ),
    ];

    /// <param name="file">A prompt or a partial.</param>
    /// <param name="config">The <c>config.json</c> beside a Semantic Kernel prompt.</param>
    public static PromptDocument Read(SourceFile file, SourceFile? config)
    {
        var path = new PromptPath(file.Path);
        var format = path.IsSemanticKernel
            ? FileFormat.SemanticKernel
            : path.Extension switch
            {
                ".prompt" => FileFormat.Dotprompt,
                ".prompty" => FileFormat.Prompty,
                _ => FileFormat.Native,
            };
        var document = new PromptDocument(file, format);
        document.Try(() => ReadInto(document, config));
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

    private static void ReadInto(PromptDocument document, SourceFile? config)
    {
        if (CheckText(document.File) is { } problem)
        {
            // Text in a legacy encoding still shows the prompt's inputs, which its callers need.
            document.Problems.Add(problem);
            if (problem.Rule == Rule.Limit || document.File.Text.IndexOf('\0') >= 0)
                return;
        }

        document.Body = document.File.Whole;
        if (document.Format == FileFormat.SemanticKernel)
        {
            SemanticKernelReader.Read(document, config);
            return;
        }

        FrontMatterReader.Read(document);
        if (document.Format == FileFormat.Dotprompt && document.Header is null)
            RefuseOtherLanguages(document.File);

        if (document.Format == FileFormat.Prompty)
            PromptyReader.Read(document);
        else
            NativeReader.Read(document);

        ChooseSyntax(document);
    }

    private static void RefuseOtherLanguages(SourceFile file)
    {
        var start = file.Text.Substring(0, Math.Min(file.Text.Length, 4000));
        foreach (var (sign, name) in OtherLanguages)
        {
            if (sign.Match(start).Groups["at"] is { Success: true } at)
                throw new ProblemException(
                    Problems.Unsupported(
                        new Span(file, at.Index, at.Length),
                        name,
                        "A .prompt file must be Dotprompt: YAML between '---' lines, then a Handlebars template."
                    )
                );
        }
    }

    private static void ChooseSyntax(PromptDocument document)
    {
        var body = document.Body.Text;
        var own = document.Format switch
        {
            FileFormat.Dotprompt when body.Contains("{%") && body.Contains("%}") && !body.Contains("{{#") => "jinja",
            FileFormat.Dotprompt => "handlebars",
            FileFormat.Prompty => document.Syntax,
            FileFormat.TextPrompts => "textprompts",
            _ => body.Contains("{{") ? "scriban" : "braces",
        };

        var key = document.FrontMatter["syntax"];
        var asked = key?.Text ?? (document.IsForeign ? null : document.File.Syntax);
        document.Syntax =
            asked is null || (own == "textprompts" && key is null && asked == "braces")
                ? own
                : asked.Trim().ToLowerInvariant();
        if (asked is not null && document.Syntax != own && !Syntaxes.Contains(document.Syntax))
        {
            var source = key is null ? "The project's PromptSyntax" : "The syntax";
            document.Problems.Add(
                Problems.FrontMatter(
                    key?.Span ?? document.File.Start,
                    $"{source} '{asked}' is not one of {Problems.List(Syntaxes)}. For an input called syntax, write 'syntax(str)'."
                )
            );
            document.Syntax = own;
        }

        if (document.Format == FileFormat.Dotprompt && document.Syntax == "jinja")
            document.Format = FileFormat.LiteLlm;

        var start = document.Body.Start;
        document.Body = document.Format switch
        {
            FileFormat.Dotprompt or FileFormat.LiteLlm when document.Header is not null => new Span(
                document.File,
                start + body.Length - body.TrimStart().Length,
                body.Trim().Length
            ),
            FileFormat.TextPrompts when document.Syntax == own => document.File.Between(
                start + body.Length - body.TrimStart('\n').Length,
                document.Body.End
            ),
            _ => document.Body,
        };
    }
}
