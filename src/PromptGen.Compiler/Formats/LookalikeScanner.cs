using System.Text.RegularExpressions;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

/// <summary>Finds the text of one file that looks like a placeholder or a tag. Which names are known is left to binding.</summary>
internal static class LookalikeScanner
{
    private const string Identifier = TagScanner.Identifier;

    private static readonly Regex Braced = new(
        $@"(?<tag>(?:{ForeignTags.JinjaStatement}|{ForeignTags.LiquidStatement})[^{{}}]{{0,200}}%\}}|\{{#-?\s[^{{}}]{{0,400}}#\}})"
            + @"|\{\{(?<doubled>[^{}\n]{1,120})\}\}"
            + @"|\{(?<single> {0,4}[$\p{L}_0][^{}\n]{0,120})\}"
    );
    private static readonly Regex Path = new(
        $@"^\s*\$?(?<name>(?>{Identifier}))(?<members>(?>(?:[?!]?\.{Identifier}|\[[^\[\]]+\])*))(?<rest>.*)"
    );
    private static readonly Regex Words = new(@"^\p{L}\w*(?:[- ]\p{L}\w*)+\z");
    private static readonly Regex Position = new(@"^0(?::[^\s""']+)?\z");
    private static readonly Regex DoubledOpening = new(@"^[-~]?\s*(?:#?(?:if|unless|each|with)\s+|for\s+\w+\s+in\s+)?");

    // .NET's and Python's formats, by their shapes: {key:value} and {color:red} are none.
    private static readonly Regex Format = new(
        @"^(?:![rs]|,\s?-?\d{1,3}(?::.+)?|:(?:"
            + @"[A-Za-z]\d{0,2}"
            + @"|[$#0,]*(?:#|00|[#0]\.[#0])[#0,.]*%?"
            + @"|.?[<>^]\d+|[<>^+]?\d*[,_]?(?:\.\d+)?[dfeg%]|,"
            + @"|(?=.*(?:yy|MM|dd|HH|hh|mm))[yMdHhmsftzKT ,./:\\-]+"
            + @"|%[A-Za-z].*|[0#][.,][0#][^:]*|(?:yyyy|MMM|ddd).*"
            + @"))\z"
    );

    // After a name that is known, much else was meant as a format too: all but the types and values that follow a key.
    private static readonly Regex DoubtfulFormat = new(
        @"^:(?: [A-Z]\d\z| [0#][0#,]*\.[0#]+\z| (?=.*(?:yy|MM|HH))[yMdHhms ,./:-]+\z|"
            + @"(?!(?i:str|string|text|number|int|integer|float|double|decimal|bool|boolean|date|any|array|object|value|true|false|null)\b)[^\s""'\[<.\d-][^:]*\z)"
    );

    private static readonly Regex Operation = new(@"^(?:\(|\s*(?:[|+*/?-]|[=!]=|&&|!\z))");
    private static readonly Regex BlockOpening = new($@"^(?:if !?|switch )(?<flag>{Identifier})\z");
    private static readonly Regex BlockPart = new(
        @"\{(?:else|/if|/switch|end ?if|end ?switch|case \w{1,60})\}",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly Regex LatexCommand = new(@"\\[A-Za-z]{1,20}\G", RegexOptions.RightToLeft);

    public static List<Lookalike> Scan(ParsedPrompt file)
    {
        if (!file.Document.Dialect.HasPlaceholders)
            return [];

        var found = file
            .PlainText.Where(text => text.Has('{'))
            .SelectMany(text => text.Matches(Braced).Select(match => Classify(match, text.At(match), file)))
            .OfType<Lookalike>()
            .ToList();
        if (found.Count == 0)
            return found;

        // A file with no tag of its syntax was probably written for single braces, as a partial may have been.
        if (file.Document.InheritsSyntax || file.Nodes.All(node => node is TextNode { IsRaw: false } or TentativeNode))
            found = found.ConvertAll(one => one.IsBareName ? one with { IsEvident = true } : one);

        // Within a sentence, {if needed} is a hint to the model, unless another tag of a block follows it.
        if (
            found.Exists(one => one.Kind == LookalikeKind.Block)
            && file.Body.Matches(BlockPart).LastOrDefault() is { } last
        )
            found = found.ConvertAll(one =>
                one.Kind == LookalikeKind.Block && one.Span.Start < file.Body.At(last).Start
                    ? one with
                    {
                        IsEvident = true,
                    }
                    : one
            );

        var code = new MarkdownCode(file.Body);
        var tentative = file.Nodes.Descendants().OfType<TentativeNode>().ToDictionary(node => node.Span);
        Lookalike WithNode(Lookalike one) =>
            tentative.TryGetValue(one.Span, out var node) ? one with { Tentative = node } : one;
        return [.. found.Select(one => InItsPlace(WithNode(one), code)).OfType<Lookalike>()];
    }

    private static Lookalike? Classify(Match match, Span span, ParsedPrompt file)
    {
        var document = file.Document;
        if (match.Groups["tag"].Success)
            return document.Format.SendsTagsOnPurpose(document)
                ? null
                : new Lookalike(LookalikeKind.Tag, span) { IsEvident = true };

        // In any other syntax, doubled braces are text only because they were escaped.
        if (match.Groups["doubled"] is { Success: true } doubled)
            return document.Dialect is BracesDialect ? Doubled(doubled.Value, span) : null;

        var content = match.Groups["single"].Value;
        return document.Dialect is BracesDialect && BlockOpening.Match(content) is { Success: true } opening
            ? Block(span.Find(opening.Groups["flag"].Value), span, file.Body)
            : Single(content, span);
    }

    private static Lookalike Block(Span flag, Span span, Span body) =>
        new(LookalikeKind.Block, span)
        {
            Name = flag.Text,
            IsEvident = new BlockTag(BlockTagKind.If, span, flag).OwnLine(body) is not null,
        };

    private static Lookalike? Doubled(string content, Span span) =>
        Path.Match(DoubledOpening.Replace(content, "")) is { Success: true } path
            ? new Lookalike(LookalikeKind.Doubled, span) { Name = path.Groups["name"].Value }
            : null;

    private static Lookalike? Single(string content, Span span)
    {
        if (Position.IsMatch(content))
            return new Lookalike(LookalikeKind.Position, span) { IsEvident = true };

        // With spaces, words in braces are mostly a blank for the model to fill; with single letters, a range.
        if (Words.IsMatch(content))
            return new Lookalike(LookalikeKind.Words, span)
            {
                Name = content.Replace('-', '_').Replace(' ', '_'),
                IsEvident = !content.Contains(' ') && content.Split('-').Any(word => word.Length > 2),
            };

        return Path.Match(content) is { Success: true } path ? WithPath(path, span) : null;
    }

    private static Lookalike? WithPath(Match path, Span span)
    {
        var rest = path.Groups["rest"].Value.TrimEnd();
        var isPadded = path.Value != path.Value.Trim();
        var found = new Lookalike(LookalikeKind.Path, span)
        {
            Name = path.Groups["name"].Value,
            Members = path.Groups["members"].Value.Replace("?.", ".").Replace("!.", "."),
        };
        if (rest.Length == 0)
            return found with { IsEvident = !isPadded && found.Members.Length > 0 };

        var isPairOfLetters = found.Path.Length == 1 && rest is [':', >= 'a' and <= 'z'];
        if (Format.IsMatch(rest))
            return found with { Kind = LookalikeKind.Format, IsEvident = !isPadded && !isPairOfLetters };

        if (DoubtfulFormat.IsMatch(rest))
            return found with { Kind = LookalikeKind.Format };

        return Operation.IsMatch(rest) || found.Members.Length > 0
            ? found with
            {
                Kind = LookalikeKind.Expression,
            }
            : null;
    }

    private static Lookalike? InItsPlace(Lookalike found, MarkdownCode code)
    {
        var (text, start) = (found.Span.File.Text, found.Span.Start);

        // A fence around nothing else holds no code: it sets a value apart.
        if (code.FenceAt(start) is { } fence)
            return fence.Trim() == found.Span ? found with { IsEvident = false } : null;
        if (found.Kind == LookalikeKind.Tag)
            return code.Holds(start) ? null : found;
        if (LatexCommand.IsMatch(text, start))
            return null;

        // As in ${env.HOME}, x_{a.b} and [a-z]{0}.
        var isAttached = start > 0 && (char.IsLetterOrDigit(text[start - 1]) || "$_^])".Contains(text[start - 1]));
        return isAttached || code.Holds(start) ? found with { IsEvident = false } : found;
    }
}
