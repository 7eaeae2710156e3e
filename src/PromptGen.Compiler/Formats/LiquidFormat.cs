using PromptGen.Compiler.Dialects;

namespace PromptGen.Compiler.Formats;

/// <summary>Liquid files. They may have PromptGen's front matter and role lines, and most have neither.</summary>
internal sealed class LiquidFormat : NativeFormat
{
    public override IReadOnlyList<string> Extensions { get; } = [".liquid"];

    public override bool IsOptional => true;

    // Liquid itself cannot declare an input, so only a file that declares some is told of the others.
    public override CheckingRules Rules { get; } =
        CheckingRules.Dynamic with
        {
            UndeclaredNames = UndeclaredNames.OptionalIfAnyDeclared,
            PlainKeysAreInputs = true,
        };

    public override bool GuessesSyntax(PromptDocument document) => false;

    public override Dialect ChooseDialect(PromptDocument document) => Stated(document, LiquidDialect.Instance);
}
