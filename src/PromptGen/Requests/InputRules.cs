using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Requests;

/// <summary>The rules of one input, applied in a fixed order: normalize, trim, deny, length, allow, and then the budget of items and tokens.</summary>
internal sealed class InputRules
{
    private static readonly TimeSpan PatternTimeLimit = TimeSpan.FromSeconds(1);

    private readonly string _promptId;
    private readonly string _input;
    private readonly string? _message;
    private readonly NormalizationForm? _form;
    private readonly bool _trim;
    private readonly bool _truncate;
    private readonly int _minLength;
    private readonly int _maxLength;
    private readonly Regex[] _allow;
    private readonly Regex[] _deny;
    private readonly Budget _budget;

    private InputRules(string promptId, string input, JsonElement rules)
    {
        _promptId = promptId;
        _input = input;
        _message = rules.TextOf("message");
        _budget = new Budget(rules, Breach);
        _form = rules.TextOf("normalize") switch
        {
            "NFC" => NormalizationForm.FormC,
            "NFD" => NormalizationForm.FormD,
            "NFKC" => NormalizationForm.FormKC,
            "NFKD" => NormalizationForm.FormKD,
            _ => null,
        };
        _trim = rules.FlagOf("trim");
        _truncate = rules.TextOf("overflow") == "truncate";
        _minLength = (int)(rules.NumberOf("min_length") ?? 0);
        _maxLength = (int)(rules.NumberOf("max_length") ?? int.MaxValue);
        // The line break ends a trailing comment in a pattern that has turned on (?x); the group turns it on for the break itself.
        _allow = rules.ItemsOf("allow").Select(pattern => Pattern($"\\A(?:{pattern.Text()}(?x)\n)\\z")).ToArray();
        _deny = rules.ItemsOf("deny").Select(pattern => Pattern(pattern.Text())).ToArray();
    }

    public static InputRules? Of(string promptId, JsonElement input) =>
        input.Find("rules") is { } rules ? new InputRules(promptId, input.TextOf("name")!, rules) : null;

    /// <summary>Applies the rules to a template value: a text, or each text of a list.</summary>
    public object? ApplyTo(object? value) =>
        value switch
        {
            string text => Apply(text),
            List<object?> items => items.ConvertAll(ApplyTo),
            _ => value,
        };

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
        var cut = text is null ? null : _budget.Fit(text, countTokens);

        // A cut makes a new end, which the other rules have not seen.
        return cut is not null && cut.Length < text!.Length ? Apply(cut) : text;
    }

    public IReadOnlyList<T>? Fit<T>(IReadOnlyList<T>? items, Func<T, object?> toValue, Func<string, int>? countTokens)
    {
        RequireCounter(countTokens);
        return items is null ? null : _budget.Fit(items, toValue, countTokens);
    }

    public string Apply(string text)
    {
        text = Normalize(text);
        if (_trim)
            text = text.Trim();

        // Checked before any cut, so that half a secret cannot slip through, and after it, since a cut makes a new end.
        Deny(text);
        if (text.Length > _maxLength)
        {
            if (!_truncate)
                throw Breach("max_length", $"it has {text.Length} characters and may have {_maxLength}");
            text = TextCut.Before(text, _maxLength);
            Deny(text);
        }

        if (text.Length < _minLength)
            throw Breach("min_length", $"it has {text.Length} characters and needs {_minLength}");
        if (_allow.Length > 0 && !AnyMatch(_allow, text, "allow"))
            throw Breach("allow", "it does not match the allowed pattern");

        return text;
    }

    private static Regex Pattern(string pattern) => new(pattern, RegexOptions.CultureInvariant, PatternTimeLimit);

    // Also for an input that is absent, so that the fault shows on the first call and not on the first long one.
    private void RequireCounter(Func<string, int>? countTokens)
    {
        if (countTokens is null && _budget.CountsTokens)
            throw new PromptException(
                _promptId,
                $"Prompt '{_promptId}' has the rule 'max_tokens' for '{_input}', and nothing to count tokens with. Get the prompt from a library or loader whose options have CountTokens."
            );
    }

    private string Normalize(string text)
    {
        try
        {
            return _form is { } form ? text.Normalize(form) : text;
        }
        catch (ArgumentException)
        {
            throw Breach("normalize", "it is not valid Unicode");
        }
    }

    private void Deny(string text)
    {
        if (AnyMatch(_deny, text, "deny"))
            throw Breach("deny", "it matches a denied pattern");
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
        new(_promptId, _input, rule, $"input '{_input}' breaks its rule '{rule}': {_message ?? detail + "."}");
}
