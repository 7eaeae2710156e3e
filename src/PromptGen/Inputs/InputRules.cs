using System.Text.RegularExpressions;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Descriptors;
using PromptGen.Values;

namespace PromptGen.Inputs;

/// <summary>The rules of one input, applied in a fixed order: normalize, trim, deny, length, allow, and then the budget of items and tokens.</summary>
internal sealed class InputRules
{
    private static readonly TimeSpan PatternTimeLimit = TimeSpan.FromSeconds(1);

    private readonly string _promptId;
    private readonly string _input;
    private readonly RuleSet _rules;
    private readonly Regex[] _allow;
    private readonly Regex[] _deny;
    private readonly InputLimits _limits;
    private readonly InputRules[] _members;
    private readonly string _subject;

    public InputRules(string promptId, InputDescriptor input, RuleSet rules)
    {
        (_promptId, _input, _rules) = (promptId, input.Name, rules);
        _subject = rules.Path.Length == 0 ? input.Name : $"{input.Name}.{rules.Path}";
        _limits = new InputLimits(promptId, input, rules, Breach);
        _members = Array.ConvertAll(rules.Members, member => new InputRules(promptId, input, member));

        // The line break ends a trailing comment in a pattern that has turned on (?x); the group turns it on for the break itself.
        _allow = Array.ConvertAll(rules.Allow, pattern => Pattern($"\\A(?:{pattern}(?x)\n)\\z"));
        _deny = Array.ConvertAll(rules.Deny, Pattern);
    }

    /// <summary>Applies the rules on text to a template value: a text, each text of a list, or its members.</summary>
    public object? Check(object? value)
    {
        CheckMembers(value);
        return _rules.ChecksText ? CheckTexts(value) : value;
    }

    /// <summary>The rules on members only ever refuse, since the object is the caller's.</summary>
    public void CheckMembers(object? value)
    {
        foreach (var member in _members)
        {
            foreach (var text in ValueMembers.AllAt(value, member._rules.Path))
                member.Check(ValuePrinter.Print(text));
        }
    }

    /// <summary>Holds a template value, which has passed the other rules, to its budget.</summary>
    public object? Fit(object? value, Func<string, int>? countTokens) =>
        value switch
        {
            null or string => Fit((string?)value, countTokens),
            IEnumerable<ChatMessage> messages => Fit(PromptValues.Items(messages), message => message, countTokens),
            List<object?> items => Fit(items, item => item, countTokens)!.ToList(),
            _ => value,
        };

    public string? Fit(string? text, Func<string, int>? countTokens)
    {
        RequireCounter(countTokens);
        var cut = text is null ? null : _limits.Fit(text, countTokens);

        // A cut makes a new end, which the other rules have not seen.
        return cut is not null && cut.Length < text!.Length ? Check(cut) : text;
    }

    public IReadOnlyList<T>? Fit<T>(IReadOnlyList<T>? items, Func<T, object?> toValue, Func<string, int>? countTokens)
    {
        RequireCounter(countTokens);
        return items is null ? null : _limits.Fit(items, toValue, countTokens);
    }

    public string Check(string text)
    {
        text = Normalize(text);
        if (_rules.Trims)
            text = text.Trim();

        // Checked before any cut, so that half a secret cannot slip through, and after it, since a cut makes a new end.
        Deny(text);
        if (_rules.MaxLength is { } most && text.Length > most)
        {
            if (_rules.Overflow != Overflow.Truncate)
                throw Breach(RuleKeys.MaxLength, $"it has {text.Length} characters and may have {most}");
            text = TextCut.Before(text, most);
            Deny(text);
        }

        if (text.Length < _rules.MinLength)
            throw Breach(RuleKeys.MinLength, $"it has {text.Length} characters and needs {_rules.MinLength}");
        if (_allow.Length > 0 && !AnyMatch(_allow, text, RuleKeys.Allow))
            throw Breach(RuleKeys.Allow, "it does not match the allowed pattern");

        return text;
    }

    private static Regex Pattern(string pattern) => new(pattern, RegexOptions.CultureInvariant, PatternTimeLimit);

    private object? CheckTexts(object? value) =>
        value switch
        {
            string text => Check(text),
            List<object?> items => items.ConvertAll(CheckTexts),
            _ => value,
        };

    // Also for an input that is absent, so that the fault shows on the first call and not on the first long one.
    private void RequireCounter(Func<string, int>? countTokens)
    {
        if (countTokens is null && _rules.MaxTokens is not null)
            TokenCounter.Require(countTokens, _promptId, $"the rule 'max_tokens' for '{_input}'");
    }

    private string Normalize(string text)
    {
        try
        {
            return _rules.Form is { } form ? text.Normalize(form) : text;
        }
        catch (ArgumentException)
        {
            throw Breach(RuleKeys.Normalize, "it is not valid Unicode");
        }
    }

    private void Deny(string text)
    {
        if (AnyMatch(_deny, text, RuleKeys.Deny))
            throw Breach(RuleKeys.Deny, "it matches a denied pattern");
    }

    private bool AnyMatch(Regex[] patterns, string text, string rule)
    {
        try
        {
            foreach (var pattern in patterns)
            {
                if (pattern.IsMatch(text))
                    return true;
            }

            return false;
        }
        catch (RegexMatchTimeoutException)
        {
            // The exception holds the value, so it is not passed on.
            throw Breach(rule, "the pattern ran past its time limit");
        }
    }

    private PromptInputException Breach(string rule, string detail) =>
        new(_promptId, _input, rule, $"input '{_subject}' breaks its rule '{rule}': {_rules.Message ?? detail + "."}");
}
