using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;

namespace PromptGen.Generator.Emit;

/// <summary>Writes a template as the C# that one would write by hand.</summary>
internal sealed class DirectRenderer(CompiledPrompt prompt, CodeWriter code, DirectPlan plan, Converters converters)
{
    private const int MostConcatenated = 24;
    private const int MostDrafts = 12;

    private DirectLines _lines = new(prompt.Path.Id);

    /// <summary>Writes the method that renders the prompt.</summary>
    /// <returns>Null, or why Scriban must render it; <paramref name="code"/> is then of no use.</returns>
    public static string? Write(CompiledPrompt prompt, CodeWriter code, Literals literals, Converters converters)
    {
        var renderer = new DirectRenderer(prompt, code, new DirectPlan(literals), converters);
        try
        {
            renderer.WriteMembers();
            return null;
        }
        catch (NeedsScribanException reason)
        {
            return $"it uses {reason.Message} ({renderer._lines.Place})";
        }
    }

    /// <summary>Joins neighbouring text. In a text prompt a printed literal is text too; in a conversation it is a value, and is not trimmed.</summary>
    public static List<BoundStatement> Merge(IEnumerable<BoundStatement> body, bool withLiterals)
    {
        var merged = new List<BoundStatement>();
        var run = new List<BoundText>();
        foreach (var statement in body.Append(null))
        {
            var text =
                withLiterals && statement is BoundPrint { Value: BoundLiteral { Value: string or null } literal }
                    ? new BoundText(statement.Span, (string?)literal.Value ?? "")
                    : statement as BoundText;
            if (text is not null)
            {
                run.Add(text);
                continue;
            }

            merged.AddRange(run.Count > 0 ? [run[0] with { Text = string.Concat(run.Select(one => one.Text)) }] : []);
            merged.AddRange(statement is null ? [] : [statement]);
            run.Clear();
        }

        return merged;
    }

    private void WriteMembers()
    {
        var isText = prompt.Format == MessageFormat.Text;
        var body = Merge(prompt.Body, isText);
        var most = code.Style.Features.HasSpanConcat ? MostConcatenated : 4;
        if (prompt.MarksCache)
            WriteCore(body, isText);
        else if (DirectMessages.Of(prompt, body, most) is { } messages)
            messages.Write(code, Plain);
        else if (isText && body.Count <= most && body.TrueForAll(DirectMessages.IsPlain))
            WriteConcatenation(body);
        else
            WriteCore(body, isText);
    }

    private string Plain(BoundStatement part)
    {
        if (part is BoundText text)
            return plan.Literal(text.Text);

        var variable = (BoundVariable)((BoundPrint)part).Value;
        var input = prompt.Inputs.First(one => one.Symbol == variable.Symbol);
        return new DirectValues(code.Style, converters, _lines, plan).AsText(
            new Code("this." + input.Property, input.Type)
        );
    }

    private void WriteCore(List<BoundStatement> body, bool isText)
    {
        var method = Settled(body);
        if (_lines.Calls > 0)
        {
            _lines.WriteFields(code);
            code.Gap();
        }
        else if (isText && prompt.Inputs.Count == 0)
        {
            // A function that is called by name may read the clock, and nothing else can make this text change.
            code.Line("private static string s_rendered;");
            code.Gap();
            code.Line("protected override string RenderCore() => s_rendered ?? (s_rendered = base.RenderCore());");
            code.Gap();
        }

        code.Append(method);
    }

    private void WriteConcatenation(List<BoundStatement> body)
    {
        var parts = body.ConvertAll(Plain);
        code.Line($"protected override string RenderCore() =>{(parts.Count > 1 ? " string.Concat(" : "")}");
        code.List(
            parts.Count > 0 ? parts : ["\"\""],
            parts.Count > 1 ? ");"
                : body is [BoundPrint] ? " ?? \"\";"
                : ";"
        );
    }

    /// <summary>The first draft of the method that adds nothing to the plan.</summary>
    private CodeWriter Settled(List<BoundStatement> body)
    {
        for (var drafts = 0; drafts < MostDrafts; drafts++)
        {
            var draft = new CodeWriter(code.Style, depth: 2);
            _lines = new DirectLines(prompt.Path.Id);
            plan.HasGrown = false;
            new DirectStatements(draft, plan, _lines, converters).WriteMethod(prompt.Inputs, body);
            if (!plan.HasGrown)
                return draft;
        }

        throw new NeedsScribanException("a long chain of variables whose types depend on each other");
    }
}
