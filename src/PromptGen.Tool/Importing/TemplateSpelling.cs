using System.Text.RegularExpressions;

namespace PromptGen.Tool.Importing;

/// <summary>How one native syntax spells inputs and literal text.</summary>
internal abstract class TemplateSpelling
{
    /// <summary>Matches before a line that would start a message, a call or a result, or is the escape of one.</summary>
    private const string MarkedLine =
        @"^(?=\\?(?:system|developer|user|assistant):[ \t]*$)|(?<=^[ \t]*)(?=\\?(?i:(?:call|result) ?\[ *(?:name|id) *=))";

    /// <summary>The most readable first.</summary>
    public static IReadOnlyList<TemplateSpelling> All { get; } = [new Braces(), new Scriban()];

    public abstract string Syntax { get; }

    public abstract string Write(ImportedPart part, bool isConversation, bool hasToolCalls);

    private sealed class Braces : TemplateSpelling
    {
        private static readonly Regex Placeholder = new(@"\{[\p{L}_]\w*\}");
        private static readonly Regex RoleLine = new(
            @"^(?=(?:system|developer|user|assistant):[ \t]*$)",
            RegexOptions.Multiline
        );
        private static readonly Regex AnyLine = new(MarkedLine, RegexOptions.Multiline);

        public override string Syntax => "braces";

        public override string Write(ImportedPart part, bool isConversation, bool hasToolCalls)
        {
            var text = string.Concat(
                part.Segments.Select(one => one.IsInput ? $"{{{one.Text}}}" : Placeholder.Replace(one.Text, @"\$0"))
            );
            return isConversation ? (hasToolCalls ? AnyLine : RoleLine).Replace(text, @"\") : text;
        }
    }

    /// <summary>It can spell any text, such as a backslash or a brace right before a value.</summary>
    private sealed class Scriban : TemplateSpelling
    {
        private const string Anchor = "{{ \"\" }}";

        /// <summary>It would make a code fence the example of a typed reply.</summary>
        private const string ExampleMark = @"(?<=(?:```|~~~) ?json[ \t]+)output";

        private static readonly Regex Special = new(
            $@"(?!\{{\}})\{{+[^{{}}\n%""]*\}}+|\{{\{{+|\{{(?=%|\z)|(?:{MarkedLine})\\?\w*|{ExampleMark}",
            RegexOptions.Multiline
        );
        private static readonly Regex BlankFirstLine = new(@"\A[^\S\n]*\n");
        private static readonly Regex BlankLastLine = new(@"\n[^\S\n]*\z", RegexOptions.RightToLeft);

        public override string Syntax => "scriban";

        public override string Write(ImportedPart part, bool isConversation, bool hasToolCalls)
        {
            var text = string.Concat(
                part.Segments.Select(one => one.IsInput ? $"{{{{ {one.Text} }}}}" : Literal(one.Text))
            );

            // A message loses the blank lines around it, up to the first value.
            var start = isConversation && BlankFirstLine.IsMatch(text) ? Anchor : "";
            var end = isConversation && BlankLastLine.IsMatch(text) ? Anchor : "";
            return start + text + end;
        }

        private static string Literal(string text) => Special.Replace(text, "{%{$0}%}").Replace("\r", "{{ \"\\r\" }}");
    }
}
