using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Whose rules divide the text into messages. The runtime's <c>PromptFormat</c> has the same members.</summary>
internal enum MessageFormat
{
    Text,
    Conversation,
    Dotprompt,
    Trimmed,
}

/// <summary>A kind of prompt file: how it is recognised, what stands outside its template, and what marks its messages.</summary>
internal abstract class FileFormat
{
    /// <summary>The extensions that mark its files, in lower case and with their dots.</summary>
    public virtual IReadOnlyList<string> Extensions => [];

    /// <summary>The name that all its files have, so that their folders name the prompts.</summary>
    public virtual string? FileName => null;

    /// <summary>The name of the file beside a prompt that holds its settings.</summary>
    public virtual string? Companion => null;

    /// <summary>
    /// Whether a project may hold such files for other purposes, so that they must not fail its build. One with an error, or
    /// whose name another file needs, is left out with a warning.
    /// </summary>
    public virtual bool IsOptional => false;

    public virtual CheckingRules Rules => CheckingRules.Dynamic;

    /// <summary>The role of the text before the first role line, if every file is a conversation.</summary>
    public virtual string? FirstRole => null;

    /// <summary>Whether a caller's history is added even to a template that does not place it.</summary>
    public virtual bool TakesUnplacedHistory => false;

    /// <summary>Whether a file can choose its syntax.</summary>
    public virtual bool TakesSyntaxKey => true;

    /// <summary>The key that gives an input's type, if a file cannot write <c>name(type)</c>.</summary>
    public virtual string? TypeKey => null;

    /// <summary>What a file writes to end a message, if anything.</summary>
    public virtual string MessageEnd => "";

    public bool RoleLinesStandAlone => MessageStart("user").EndsWith(":\n", StringComparison.Ordinal);

    /// <summary>Why a file with one of its extensions is no prompt at all, and is ignored. Null if it is one.</summary>
    public virtual string? WhyNoPrompt(SourceFile file) => null;

    /// <summary>What a file writes before the text of a message.</summary>
    public virtual string MessageStart(string role) => role + ":\n";

    /// <summary>Whether the file's syntax is only a guess from its text, since nothing states it.</summary>
    public virtual bool GuessesSyntax(PromptDocument document) => false;

    /// <summary>Whether the file has said that what looks like Jinja's tags in it is text.</summary>
    public virtual bool SendsTagsOnPurpose(PromptDocument document) => false;

    /// <summary>Whether a file that its name gave to another format turns out, by its header or its body, to be of this one.</summary>
    public virtual bool Claims(PromptDocument document) => false;

    /// <summary>Finds the front matter and the body.</summary>
    /// <exception cref="ProblemException">The file cannot be read as this format.</exception>
    public virtual void ReadHeader(PromptDocument document, SourceFile? companion) =>
        FrontMatterReader.Read(document, allowsMarkdownRule: false);

    /// <summary>Reads the inputs, the output, the settings and the tools.</summary>
    public abstract void ReadKeys(PromptDocument document);

    /// <summary>The syntax of the body. It reports a <c>syntax:</c> that is not known.</summary>
    public abstract Dialect ChooseDialect(PromptDocument document);

    /// <summary>The body without the white space that the format leaves out.</summary>
    public virtual Span Trim(PromptDocument document) => document.Body;

    /// <summary>Finds what the format marks within the template's own text, such as role lines.</summary>
    public virtual IReadOnlyList<Node> MarkLines(IReadOnlyList<Node> nodes, Span body) =>
        nodes.RewriteText(text => [new TextNode(text)]);

    /// <param name="document">The file.</param>
    /// <param name="hasStructure">Whether its template has roles, media or placed messages.</param>
    public virtual MessageFormat MessagesOf(PromptDocument document, bool hasStructure) =>
        hasStructure ? MessageFormat.Trimmed : MessageFormat.Text;

    /// <summary>The syntax that the file states, else the project's, else <paramref name="own"/>.</summary>
    protected static Dialect Stated(PromptDocument document, Dialect own, string? ofProject = null)
    {
        var key = document.FrontMatter[FrontMatterKeys.Syntax];
        var asked = key?.Text ?? ofProject;
        if (asked is null || asked.Trim().Equals(own.Name, StringComparison.OrdinalIgnoreCase))
            return own;
        if (KnownDialects.Find(asked) is { } chosen)
            return chosen;

        var source = key is null ? "The project's PromptSyntax" : "The syntax";
        document.Problems.Add(
            Problems.FrontMatter(
                key?.Span ?? document.File.Start,
                $"{source} '{asked}' is not one of {Problems.List(KnownDialects.Names)}. For an input called syntax, write 'syntax(str)'."
            )
        );
        return own;
    }
}
