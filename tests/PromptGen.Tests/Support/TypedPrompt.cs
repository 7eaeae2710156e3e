using System.Reflection;
using System.Text.Json;
using PromptGen.Loading;

namespace PromptGen.Tests.Support;

/// <summary>Reads replies through generated code and through the loader, and demands that they agree.</summary>
internal sealed class TypedPrompt
{
    private readonly Prompt _compiled;

    public TypedPrompt(string schema)
    {
        var file = $"---\noutput:\n  schema: {schema}\n---\nAnswer.";
        _compiled = new TestProject { ["p.md"] = file }
            .Build()
            .Call("p");
        Loaded = (Prompt<JsonElement>)PromptLoader.FromText(file, "p.md").Get("p");
    }

    public Prompt<JsonElement> Loaded { get; }

    public static object Parse(Prompt prompt, string reply) =>
        prompt.GetType().GetMethod("ParseOutput").Invoke(prompt, BindingFlags.DoNotWrapExceptions, null, [reply], null);

    /// <summary>The value as JSON, or the name of the reason why there is none.</summary>
    public string Read(string reply)
    {
        var isRead = Loaded.TryParseOutput(reply, out var json);
        try
        {
            var value = Show(Parse(_compiled, reply));
            Assert.True(isRead, reply);

            // The comment keeps the JSON from being read in one pass, so the two ways of reading are compared too.
            Assert.Equal(value, Show(Parse(_compiled, "/* */\n" + json.GetRawText())));
            return value;
        }
        catch (PromptOutputException fault) when (fault.RawReply == reply)
        {
            Assert.False(isRead, reply);
            return fault.Reason.ToString();
        }
    }

    private static string Show(object value) =>
        value is CompilerServices.IPromptData
            ? value.ToString()
            : CompilerServices.PromptText.Json(CompilerServices.PromptValues.Any(value));
}
