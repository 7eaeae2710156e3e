namespace PromptGen.AspNetCore.Serving;

/// <summary>Who gave a prompt's inputs, and so whose fault a bad one is.</summary>
internal enum InputSource
{
    Caller,
    App,
}
