using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Handlebars' blocks and partials.</summary>
internal sealed class HandlebarsParser
{
    private readonly List<Tag> _tags;
    private readonly HandlebarsHelpers _helpers;
    private readonly ParseLog _log;
    private int _next;
    private int _depth;

    private HandlebarsParser(TemplateSource source, HandlebarsHelpers helpers)
    {
        _tags = HandlebarsLexer.Read(source.Body, helpers.HasRawBlocks);
        _helpers = helpers;
        _log = source.Log;
    }

    public static IReadOnlyList<Node> Parse(TemplateSource source, HandlebarsHelpers helpers)
    {
        var parser = new HandlebarsParser(source, helpers);
        var nodes = parser.ReadBlock(out var stop);
        while (stop.Kind != Tag.End)
        {
            source.Log.Mismatch(
                Problems.Syntax(
                    stop.Span,
                    $"'{stop.Span.Text}' has no block to belong to. Remove it, or open the block above."
                )
            );
            parser.ReadBlock(out stop);
        }

        return nodes;
    }

    private List<Node> ReadBlock(out Tag stop)
    {
        if (_depth > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(_tags[_next - 1].Span, "The template"));

        _depth++;
        var nodes = new List<Node>();
        while (true)
        {
            // A block that failed may have read the end of the file already.
            stop = _tags[Math.Min(_next, _tags.Count - 1)];
            _next++;
            nodes.AddRange(stop.Before);
            if (stop.Kind is Tag.End or "/" or "else")
                break;
            var tag = stop;
            nodes.AddRange(_log.Recover(() => ReadStatement(tag), []));
        }

        _depth--;
        return nodes;
    }

    private IEnumerable<Node> ReadStatement(Tag tag) =>
        tag.Kind switch
        {
            "!" => [],
            "#*" or "*" => throw new ProblemException(
                Problems.Unsupported(
                    tag.Span,
                    "A Handlebars decorator or inline partial",
                    "Put the text in a partial file, named with a leading '_'."
                )
            ),
            "=" => throw new ProblemException(
                Problems.Unsupported(tag.Span, "Changing Mustache's delimiters", "Use {{ and }}.")
            ),
            "#" or "^" => ReadSection(tag, Call(tag), tag),
            ">" or "#>" => [ReadPartial(tag)],
            _ => _helpers.Inline(tag, Call(tag)),
        };

    private HandlebarsCall Call(Tag tag) => new HandlebarsExpressions(tag.Content, _helpers).ReadTag();

    /// <param name="tag">The opening tag, or an <c>else</c> that chains a further block.</param>
    /// <param name="call">What the tag says.</param>
    /// <param name="opener">The tag whose name the closing tag must have.</param>
    private List<Node> ReadSection(Tag tag, HandlebarsCall call, Tag opener)
    {
        var branches = new List<Branch>();
        while (true)
        {
            var body = ReadBody(tag, call, out var stop);
            var condition = _helpers.Condition(call);
            var chained = stop.Kind == "else" && stop.Content.Text.Trim().Length > 0 ? Call(stop) : null;
            if (
                condition is not null
                && tag.Kind != "^"
                && chained is not null
                && _helpers.Condition(chained) is not null
                && branches.Count < Limits.Chain
            )
            {
                branches.Add(new Branch(condition, body));
                call = chained;
                continue;
            }

            var otherwise = ReadOtherwise(stop, chained, opener);
            (body, otherwise) = tag.Kind == "^" ? (otherwise, body) : (body, otherwise);
            return condition is null
                ? Section(tag, call, body, otherwise)
                : [new IfNode(tag.Span, [.. branches, new Branch(condition, body)], otherwise)];
        }
    }

    private List<Node> ReadBody(Tag tag, HandlebarsCall call, out Tag stop)
    {
        var (parameters, contexts) = (_helpers.BlockParameters.Count, _helpers.Contexts);
        _helpers.BlockParameters.AddRange(call.BlockParameters.Select(parameter => parameter.Name));
        _helpers.Contexts += call.Name.Text is "each" or "with" && tag.Kind != "^" ? 1 : 0;
        var body = ReadBlock(out stop);
        _helpers.BlockParameters.RemoveRange(parameters, call.BlockParameters.Count);
        _helpers.Contexts = contexts;
        return body;
    }

    private List<Node> ReadOtherwise(Tag stop, HandlebarsCall? chained, Tag opener)
    {
        if (chained is not null)
        {
            _depth++;
            var rest = ReadSection(stop, chained, opener);
            _depth--;
            return rest;
        }

        var otherwise = stop.Kind == "else" ? ReadBlock(out stop) : [];
        Close(opener, stop);
        return otherwise;
    }

    private void Close(Tag opener, Tag stop)
    {
        var name = opener.Content.Text.Trim().Split(' ', '\t', '\n')[0];
        if (stop.Kind == Tag.End)
            throw _log.Unclosed(
                Problems.Syntax(opener.Span, $"This block is never closed. Add {{{{/{name}}}}} where it should stop.")
            );
        if (stop.Kind != "/" || stop.Content.Text.Trim() != name)
            _log.Mismatch(
                Problems.Syntax(
                    stop.Span,
                    $"Expected {{{{/{name}}}}} here, to close the block on line {opener.Span.ToPlace().Line + 1}."
                )
            );
    }

    private List<Node> Section(Tag tag, HandlebarsCall call, List<Node> body, List<Node> otherwise)
    {
        if (call.Name.Text is not ("each" or "with"))
            return _helpers.Block(new HandlebarsBlock(tag, call, body, otherwise, tag.Span.To(_tags[_next - 1].Span)));

        var style = call.Name.Text == "each" ? LoopStyle.Each : LoopStyle.With;
        return [new ForNode(tag.Span, style, call.BlockParameters, HandlebarsHelpers.Only(call), body, otherwise)];
    }

    private IncludeNode ReadPartial(Tag tag)
    {
        var (name, arguments) = new HandlebarsExpressions(tag.Content, _helpers).ReadPartial();
        List<Node>? block = null;
        if (tag.Kind == "#>")
        {
            block = ReadBlock(out var stop);
            Close(tag, stop);
        }

        var path = (string)name.Value!;
        return new IncludeNode(
            tag.Span,
            path,
            name.Span.Find(path),
            [.. arguments.Where(argument => argument.Name is not null)]
        )
        {
            ArgumentsEnd = tag.Content.Start + tag.Content.Text.TrimEnd().Length,
            Context = arguments.Find(argument => argument.Name is null)?.Value,
            Block = block,
            Indent = block is null ? tag.Indent : "",
        };
    }
}
