using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Formats;

/// <summary>textprompts' files with blocks. Only they read <c>flags</c>, which version 0.1.0 kept as metadata in the others.</summary>
internal sealed class FlaggedTextPromptsFormat : TextPromptsFormat
{
    private const string Flags = "flags";

    private static readonly Regex DoubledJson = new("""\{\{\s{0,100}"[^"\n]{0,200}" ?:""");

    public override CheckingRules Rules { get; } = new(UndeclaredNames.Inferred);

    // A native file can have blocks too, and its JSON must keep its closing braces, so blocks alone do not decide.
    public override bool Claims(PromptDocument document)
    {
        var stated = document.FrontMatter[FrontMatterKeys.Syntax]?.Text ?? document.File.Syntax;
        if (document.Format != Instance || (stated is not null && KnownDialects.Find(stated) != BracesDialect.Instance))
            return false;
        if (BlockTag.FirstOpener(document.Body, doubledBraces: document.HasTomlHeader) is null)
            return false;

        return document.HasTomlHeader
            || document.FrontMatter[Flags] is DataMap
            || document.FrontMatter["variables"] is DataMap
            || (stated is null && HasDoubledJson(document.Body));
    }

    public override void ReadKeys(PromptDocument document)
    {
        base.ReadKeys(document);
        var flags = document.FrontMatter[Flags];
        if (flags is not (null or DataMap))
            document.Problems.Add(
                Problems.FrontMatter(
                    flags.Span,
                    $"'{Flags}' must hold a table for each flag, and holds {flags.Describe()}."
                )
            );

        foreach (var flag in flags?.Entries ?? [])
            document.Try(() => KeysReader.Declare(document, ReadFlag(flag)));
    }

    // That Scriban cannot parse a file is not enough, since a typo in a Scriban tag must stay an error.
    private static bool HasDoubledJson(Span body)
    {
        var log = new ParseLog(CancellationToken.None);
        return DoubledJson.IsMatch(body.Text)
            && log.Run(() => ScribanDialect.Instance.Parse(new TemplateSource(body, [], log))) is null;
    }

    private static InputDeclaration ReadFlag(DataEntry flag)
    {
        var (kind, values) = (flag.Value["type"], flag.Value["values"]);
        var texts = values?.Items.Select(value => value.Text).OfType<string>().Distinct().ToList();
        var type = (kind is null ? "boolean" : kind.Text, texts) switch
        {
            ("boolean", null) => PromptType.Bool,
            ("enum", [_, ..]) when texts.Count == values!.Items.Count => (PromptType)new EnumType(EnumShape.Of(texts)),
            _ => throw new ProblemException(
                Problems.FrontMatter(
                    flag.KeySpan,
                    $"The flag '{flag.Key}' must have the type 'boolean' and no 'values', or the type 'enum' and a list of different 'values'."
                )
            ),
        };
        return new InputDeclaration(flag.Key, flag.KeySpan.Find(flag.Key), type)
        {
            Description = flag.Value.Text ?? flag.Value["description"]?.Text,
        };
    }
}
