using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>textprompts' files without blocks, which only their TOML front matter tells from PromptGen's own.</summary>
internal class TextPromptsFormat : NativeFormat
{
    public override IReadOnlyList<string> Extensions => [];

    public override CheckingRules Rules { get; } = new(UndeclaredNames.OptionalIfAnyDeclared);

    public override bool Claims(PromptDocument document) => document.Format == Instance && document.HasTomlHeader;

    public override void ReadKeys(PromptDocument document) =>
        KeysReader.Read(document, new KeyStyle(["inputs", "params", "variables"]));

    public override bool GuessesSyntax(PromptDocument document) => false;

    // A project that asks for braces means the format's own kind of them.
    public override Dialect ChooseDialect(PromptDocument document) =>
        Stated(
            document,
            DoubledBracesDialect.Instance,
            document.File.Syntax == BracesDialect.Instance.Name ? null : document.File.Syntax
        );

    // One blank line may set the body off from the front matter. Any more are part of it.
    public override Span Trim(PromptDocument document)
    {
        var body = document.Body;
        var blankLines =
            document is { Dialect: DoubledBracesDialect, Header: not null } && body.Text is ['\n', ..] ? 1 : 0;
        return document.File.Between(body.Start + blankLines, body.End);
    }
}
