#version 330 core
// The finished frame, over a chequerboard where it is transparent.
uniform sampler2D frame;
in vec2 place;
out vec4 color;

void main() {
  vec4 pixel = texture(frame, place);
  ivec2 square = ivec2(gl_FragCoord.xy) / 12;
  vec3 behind = vec3(((square.x + square.y) & 1) == 0 ? 1.0 : 0.9);
  color = vec4(mix(behind, pixel.rgb, pixel.a), 1.0);
}
