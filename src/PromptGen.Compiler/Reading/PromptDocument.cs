using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

internal enum FileFormat
{
    Native,
    TextPrompts,
    Dotprompt,
    LiteLlm,
    Prompty,
    SemanticKernel,
}

/// <summary>An input as a file declares it. A null <paramref name="Type"/> is inferred from use.</summary>
internal sealed record InputDeclaration(string Name, Span Span, PromptType? Type)
{
    public string? Description { get; init; }

    public bool IsOptional { get; init; }

    /// <summary>A plain <c>key: text</c>, which is an input only if the body uses it.</summary>
    public bool IsPlain { get; init; }

    /// <summary>For an inferred type: what to take if the template only prints the value.</summary>
    public PromptType? Fallback { get; init; }

    public DataNode? Default { get; init; }

    public DataEntry? Rules { get; init; }
}

/// <summary>What a file says outside its template, in one form for every format.</summary>
internal sealed class PromptDocument(SourceFile file, FileFormat format)
{
    /// <summary>The input that holds a whole value, where a Dotprompt schema or template does not name its parts.</summary>
    public const string WholeInput = "@root";

    public SourceFile File { get; } = file;

    public PromptPath Path { get; } = new(file.Path);

    public FileFormat Format { get; set; } = format;

    /// <summary>Whether the file is another tool's, where undeclared variables are allowed.</summary>
    public bool IsForeign => Format is not (FileFormat.Native or FileFormat.TextPrompts);

    public string Syntax { get; set; } = "plain";

    public Span Body { get; set; } = file.Start;

    /// <summary>The text between the <c>---</c> lines, if the file has them.</summary>
    public Span? Header { get; set; }

    public DataMap FrontMatter { get; set; } = [];

    public List<InputDeclaration> Inputs { get; } = [];

    /// <summary>Defaults and rules for inputs that are not declared, and so must be inferred.</summary>
    public List<InputDeclaration> Extras { get; } = [];

    public PromptType? Output { get; set; }

    public Span OutputSpan { get; set; } = file.Start;

    /// <summary>Model settings under their native keys, not yet checked.</summary>
    public DataMap Settings { get; set; } = [];

    public DataMap Metadata { get; } = [];

    /// <summary>Each tool's <c>name</c>, and for an inline one its <c>description</c> and JSON <c>schema</c>.</summary>
    public List<DataMap> Tools { get; } = [];

    public string? Description { get; set; }

    public string? Version { get; set; }

    public string? Deprecated { get; set; }

    public DataMap Sample { get; set; } = [];

    public HashSet<string> Ignored { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<Problem> Problems { get; } = [];

    /// <summary>Runs one step of reading. A problem ends the step, and lets the others go on.</summary>
    public void Try(Action step)
    {
        try
        {
            step();
        }
        catch (ProblemException fault)
        {
            Problems.Add(fault.Problem);
        }
    }
}
